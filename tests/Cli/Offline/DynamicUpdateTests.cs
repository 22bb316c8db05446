using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>Two flows trade places on two full links, so one must slow down.</summary>
public sealed class DynamicUpdateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _from;
    private readonly string _to;

    public DynamicUpdateTests() => (_from, _to) = SwapPlans.Write(_folder, 100);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_tables_say_when_it_finishes_and_which_flow_is_limited()
    {
        var outcome = await UpdateAsync("--switch-ms", "10");

        Assert.Matches(@"^A safe update in \d+ moves, finished at \d+0 ms\. Peak load 100\.0%", outcome.Out);
        Assert.Matches("(?s)limited to make room.*\n[fg]  +100 Mbps .*limit to .*raise to 100 Mbps", outcome.Out);
    }

    [Theory]
    [InlineData("tunnels")]
    [InlineData("wcmp")]
    public async Task Its_moves_pass_verify_but_not_the_other_way_round(string forwarding)
    {
        var update = _folder.Write("update.json", (await UpdateAsync("--json", "--forwarding", forwarding)).Out);

        Assert.Equal(0, (await Swan.RunAsync("verify", _from, _to, update)).ExitCode);
        Assert.Equal(1, (await Swan.RunAsync("verify", _to, _from, update)).ExitCode);
    }

    [Theory]
    [InlineData("unknown switch 'A'; did you mean 'a'?", "--slow", "A=5")]
    [InlineData("write SWITCH=MS", "--slow", "a")]
    [InlineData("write SWITCH=MS", "--slow", "a=0")]
    [InlineData("given twice", "--slow", "a=5", "--slow", "a=6")]
    [InlineData("--switch-ms is '-1'", "--switch-ms=-1")]
    [InlineData("give one of: tunnels, wcmp", "--forwarding", "ecmp")]
    public async Task A_bad_option_is_named(string expected, params string[] options)
    {
        var outcome = await UpdateAsync(options);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public async Task The_graph_is_written_but_never_over_a_plan()
    {
        var (graph, plan) = (Path.Combine(_folder.Path, "graph.dot"), File.ReadAllText(_to));

        Assert.Equal(0, (await UpdateAsync("--dot", graph)).ExitCode);
        Assert.StartsWith("digraph", File.ReadAllText(graph));
        Assert.Contains("cannot write", (await UpdateAsync("--dot", _folder.Path)).Error);
        Assert.Equal((2, plan), ((await UpdateAsync("--dot", _to)).ExitCode, File.ReadAllText(_to)));
    }

    private Task<Outcome> UpdateAsync(params string[] options) => Swan.RunAsync(["update", _from, _to, "--method", "dynamic", .. options]);
}
