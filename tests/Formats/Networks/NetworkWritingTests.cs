using System.Text.Json;
using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Networks;

public sealed class NetworkWritingTests
{
    [Fact]
    public void Yaml_has_everything_that_json_has()
    {
        var network = NetworkFile.Parse(Samples.NetworkYaml + "\nriskGroups: [{name: duct, members: [oslo>lima]}]", "sample").Network;

        Assert.Equal(NetworkFile.ToJson(network), NetworkFile.ToJson(NetworkFile.Parse(NetworkFile.ToYaml(network), "written").Network));
    }

    [Theory]
    [InlineData("NO")]
    [InlineData("null")]
    [InlineData("~")]
    [InlineData("010")]
    [InlineData("1e3")]
    [InlineData("*a")]
    [InlineData("<<")]
    [InlineData("a: b, c} #d")]
    [InlineData("Łódź \U0001F30D\u2028\\\"")]
    public void A_name_stays_text_in_yaml(string name)
    {
        var yaml = NetworkFile.ToYaml(Pair(name));

        Assert.Contains("{name: \"", yaml);
        Assert.Equal(name, NetworkFile.Parse(yaml, "written").Network.Sites[0].Name);
    }

    [Fact]
    public void A_name_stays_text_in_dot() => Assert.Contains(
        """  "\"]; \\N &amp;lt;\\" -> "b" [label="1 Gbps, 1 ms", dir=none];""", NetworkFile.ToDot(Pair("\"]; \\N &lt;\\")));

    [Fact]
    public void Dot_boxes_a_site_of_several_switches_and_has_an_arrow_for_each_unequal_direction()
    {
        var dot = NetworkFile.ToDot(Samples.Network);

        Assert.Contains("""subgraph cluster_2 { label="lima"; "lima-a"; "lima-b"; }""", dot);
        Assert.Equal(2, dot.Split('\n').Count(line => line.EndsWith("ms\"];", StringComparison.Ordinal)));
        Assert.Equal(5, dot.Split('\n').Count(line => line.EndsWith("dir=none];", StringComparison.Ordinal)));
    }

    private static Network Pair(string name) => NetworkFile.Parse(
        JsonSerializer.Serialize(
            new { sites = new[] { new { name }, new { name = "b" } }, links = new[] { new { from = name, to = "b", capacity = 1000 } } }),
        "pair").Network;
}
