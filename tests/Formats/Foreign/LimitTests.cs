using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class LimitTests
{
    [Theory]
    [InlineData("graph [ ", "a [ ")]
    [InlineData("<graphml>", "<a>")]
    [InlineData("""{"nodes": """, "[")]
    public void Deep_nesting_is_refused(string start, string level) => Assert.Contains("32", Refusal(start + Repeat(100_000, _ => level)));

    [Fact]
    public void Too_many_nodes_are_refused_at_the_first_past_the_limit() =>
        Assert.Contains("file:20002: the file has more than the limit of 20000", Refusal("NODES\n" + Repeat(30_000, _ => "n 0 0\n")));

    [Fact]
    public void Too_many_values_are_refused() =>
        Assert.Contains("limit of 5000000 values", Refusal($"<graphml>{Repeat(Node.MostValues, _ => "<a/>")}</graphml>"));

    [Fact]
    public void Too_many_attributes_are_refused() =>
        Assert.Contains("file:2: an element has more than", Refusal($"<graphml>\n<a {Repeat(10_001, n => $"a{n}='' ")}/></graphml>"));

    [Fact]
    public void An_alias_of_a_long_text_counts_by_its_length() => Assert.Contains(
        "aliases expand to more than", Refusal($"a: &a {new string('x', 100_000)}\nb: [{Repeat(1000, _ => "*a, ")}]"));

    [Fact]
    public void No_entity_is_expanded_or_fetched()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, "secret");
            Assert.All([$"SYSTEM '{new Uri(path)}'", "'secret'"], entity =>
            {
                var text = $"<!DOCTYPE graphml [<!ENTITY e {entity}>]>\n<graphml><graph><node id='n'>&e;</node></graph></graphml>";
                Assert.Matches("^file:2: .*No DTD is read", Refusal(text));
            });
        }
        finally
        {
            File.Delete(path);
        }
    }

    // One label, one hub and one pair are the shapes on which a search per item would take minutes.
    [Fact]
    public void A_hundred_thousand_arcs_round_one_hub_of_namesakes_are_read()
    {
        var nodes = Repeat(10_000, _ => "same 0 0\n");
        var arcs = Repeat(50_000, n => $"e 0 {(n < 9_999 ? n + 1 : 1)} 1 {n} 1\n") + Repeat(50_000, _ => "e 1 0 1 1 1\n");

        var network = Read($"NODES\n{nodes}EDGES\n{arcs}").Network;

        Assert.Equal((10_000, 100_000), (network.Sites.Length, network.Wires.Length));
    }

    private static string Repeat(int count, Func<int, string> item) => string.Concat(Enumerable.Range(0, count).Select(item));
}
