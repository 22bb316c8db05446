using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class GenerateCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_fat_tree_has_the_pods_and_the_capacity_that_were_asked_for()
    {
        var network = NetworkFile.Parse(await GenerateAsync("fat-tree", "--pods", "4", "--capacity", "40Gbps"), "out").Network;

        Assert.Equal((20, 64), (network.Sites.Length, network.Wires.Length));
        Assert.All(network.Wires, wire => Assert.Equal(40_000, wire.CapacityMbps));
    }

    [Fact]
    public async Task The_seed_decides_a_scale_free_network()
    {
        var text = await GenerateAsync("scale-free", "--switches", "12", "--links", "20", "--seed", "3");
        var network = NetworkFile.Parse(text, "out").Network;

        Assert.Equal((12, 40), (network.Sites.Length, network.Wires.Length));
        Assert.Equal(text, await GenerateAsync("scale-free", "--switches", "12", "--links", "20", "--seed", "3"));
        Assert.NotEqual(text, await GenerateAsync("scale-free", "--switches", "12", "--links", "20", "--seed", "4"));
    }

    [Theory]
    [InlineData("network.json", "{")]
    [InlineData("network.yaml", "format: 1")]
    public async Task The_name_of_the_output_chooses_its_format(string name, string start)
    {
        var path = Path.Combine(_folder.Path, name);

        Assert.Equal("", await GenerateAsync("fat-tree", "--pods", "2", "--output", path));
        Assert.StartsWith(start, InputText.Read(path));
    }

    [Fact]
    public async Task Traffic_is_a_series_between_edge_switches_which_a_mix_can_divide()
    {
        var yaml = await GenerateAsync("fat-tree", "--pods", "2");
        var csv = await GenerateAsync("traffic", _folder.Write("network.yaml", yaml), "--intervals", "3");

        var series = DemandsFile.Parse(csv, "out", NetworkFile.Parse(yaml, "network").Network, ClassMix.Parse("10/30/60"), 1).Intervals;

        Assert.Equal([0, 5, 10], series.Select(interval => interval.Time!.Value.Minute));
        Assert.All(series, interval => Assert.Equal(2 * 3, interval.Demands.Length));
        Assert.All(series.SelectMany(interval => interval.Demands), demand => Assert.StartsWith("edge-", demand.Source));
    }

    [Fact]
    public async Task Traffic_is_not_written_over_its_network()
    {
        var yaml = await GenerateAsync("fat-tree", "--pods", "2");
        var path = _folder.Write("network.yaml", yaml);

        var outcome = await Swan.RunAsync("generate", "traffic", path, "--output", path);

        Assert.Equal((2, yaml), (outcome.ExitCode, InputText.Read(path)));
    }

    [Theory]
    [InlineData("fat-tree --pods 3", "give an even number from 2 to 32")]
    [InlineData("fat-tree --capacity 0", "a rate above 0")]
    [InlineData("scale-free --switches 5 --links 11", "give from 4 to 10")]
    [InlineData("traffic missing.yaml", "no such file")]
    public async Task A_bad_option_is_refused_with_its_cure(string arguments, string expected)
    {
        var outcome = await Swan.RunAsync(["generate", .. arguments.Split(' ')]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    private static async Task<string> GenerateAsync(params string[] arguments)
    {
        var outcome = await Swan.RunAsync(["generate", .. arguments]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Out;
    }
}
