using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Tests.Sites;

public sealed class FailuresTests
{
    private static readonly Network Network = new Wiring().Mesh(["a"], ["b-1", "b-2"]).Cable("a", "c").Cable("a", "c").Build();

    [Theory]
    [InlineData("b", "a>b-1 b-1>a a>b-2 b-2>a")]
    [InlineData("b>a", "a>b-1 b-1>a a>b-2 b-2>a")]
    [InlineData("b-2", "a>b-2 b-2>a")]
    [InlineData("a>b-1", "a>b-1 b-1>a")]
    [InlineData("a>c", "a>c c>a")]
    [InlineData("c>a#2", "a>c#2 c>a#2")]
    public void A_name_fails_its_wires_in_both_directions(string name, string wires) =>
        Assert.Equal(wires, Dead(Failures.Apply(Network, [name])));

    [Fact]
    public void Every_unknown_name_is_reported()
    {
        string[] wrong = ["x", "b>c", "a>c#3", "a>c#0", "a>c#", "a>c>a", "a#1>c", ""];

        var refusal = Assert.Throws<ArgumentException>(() => Failures.Apply(Network, ["b-1", .. wrong]));

        Assert.Contains($"named {string.Join(", ", wrong)}.", refusal.Message);
    }

    private static string Dead(Network network) =>
        string.Join(' ', network.Wires.Where(wire => wire.CapacityMbps == 0).Select(wire => wire.Name));
}
