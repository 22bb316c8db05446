using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class PlanCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _network;
    private readonly string _demands;

    public PlanCommandTests()
    {
        _network = _folder.Write("network.yaml", """
            sites: [{name: a}, {name: b}, {name: "[red]c"}]
            links:
              - {from: a, to: b, capacity: 1 Gbps}
              - {from: b, to: "[red]c", capacity: 1 Gbps}
            """);
        _demands = _folder.Write("demands.csv", """
            time,source,destination,rate
            2024-03-01T00:00Z,a,b,4 Gbps
            2024-03-01T01:00Z,a,[red]c,100
            """);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_flow_that_the_tables_have_no_room_for_says_so()
    {
        var flow = Assert.Single((await PlanAsync("--rules", "1")).Flows);

        Assert.Equal(0, flow.RateMbps);
        Assert.StartsWith("The rule table of a (size 1) is full", flow.Reason);
    }

    [Theory]
    [InlineData("0.1", 900, 100)]
    [InlineData("0.25", 750, 250)]
    public async Task Elastic_traffic_leaves_the_scratch_capacity_to_background(string scratch, double elastic, double background)
    {
        var plan = await PlanAsync("--mix", "0/50/50", "--scratch", scratch);

        Assert.Equal([elastic, background], plan.Flows.Select(flow => Math.Round(flow.RateMbps, 2)));
        Assert.True(plan.Timing is { PathsSeconds: > 0, AllocateSeconds: > 0 });
    }

    [Theory]
    [InlineData("2024-03-01T00:59Z", 8000)]
    [InlineData("2024-03-01 01:00", 200)]
    public async Task The_demands_are_those_in_force_at_the_time_scaled(string at, double demandMbps) =>
        Assert.Equal(demandMbps, Assert.Single((await PlanAsync("--at", at, "--scale", "2")).Flows).Flow.DemandMbps);

    [Fact]
    public async Task A_pair_that_failures_cut_off_gets_nothing_and_a_reason()
    {
        var plan = await PlanAsync("--fail", "a>b", "--fail", "[red]c");

        Assert.All(plan.Links, link => Assert.Equal(0, link.CapacityMbps));
        Assert.True(plan.Flows is [{ RateMbps: 0, Reason: not null }]);
    }

    [Fact]
    public async Task Tables_are_plain_in_a_pipe_and_names_stay_text()
    {
        var outcome = await Swan.RunAsync("plan", _network, _demands, "--at", "2024-03-01T01:00Z");

        Assert.StartsWith("Carries 100 Mbps of 100 Mbps (100.0%)", outcome.Out);
        Assert.Contains("a>[red]c/background", outcome.Out);
        Assert.Contains("via b", outcome.Out);
        Assert.DoesNotContain('\e', outcome.Out);
    }

    [Fact]
    public async Task A_long_table_is_cut_unless_all_is_asked_for()
    {
        var links = string.Concat(Enumerable.Repeat("- {from: a, to: b, capacity: 1}\n", 6));
        var network = _folder.Write("many.yaml", "sites: [{name: a}, {name: b}, {name: '[red]c'}]\nlinks:\n" + links);

        var (cut, whole) = (await Swan.RunAsync("plan", network, _demands), await Swan.RunAsync("plan", network, _demands, "--all"));

        Assert.Contains("10 of 12; --all", cut.Out);
        Assert.DoesNotContain("b>a#6", cut.Out);
        Assert.Contains("b>a#6", whole.Out);
    }

    [Theory]
    [InlineData("--scale", "NaN", "--scale is 'NaN'")]
    [InlineData("--scale", "-1", "--scale is '-1'")]
    [InlineData("--scratch", "10", "from 0 to 0.5")]
    [InlineData("--mix", "50/50", "three percentages")]
    [InlineData("--paths", "0", "--paths is '0'")]
    [InlineData("--paths", "5000", "from 1 to 1000")]
    [InlineData("--allocator", "magic", "give one of")]
    [InlineData("--unit", "0", "--unit is '0'")]
    [InlineData("--at", "noon", "the year first")]
    [InlineData("--at", "2024-03-02", "from 2024-03-01T00:00:00Z to 2024-03-01T01:00:00Z")]
    [InlineData("--fail", "A>b", "did you mean 'a>b'?")]
    [InlineData("--scael", "2", "did you mean '--scale'?")]
    public async Task A_bad_option_is_exit_2_with_the_cause(string option, string value, string expected)
    {
        var outcome = await Swan.RunAsync("plan", _network, _demands, "--json", option, value);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    private async Task<Plan> PlanAsync(params string[] options)
    {
        var outcome = await Swan.RunAsync(["plan", _network, _demands, "--json", .. options]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return PlanFile.Parse(outcome.Out, "output");
    }
}
