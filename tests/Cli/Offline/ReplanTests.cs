using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class ReplanTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _network;
    private readonly string _demands;

    public ReplanTests()
    {
        _network = _folder.Write("network.yaml", """
            sites: [{name: a, switches: 2}, {name: b, switches: 2}, {name: c}]
            links:
              - {from: a, to: b, capacity: 1 Gbps}
              - {from: b, to: c, capacity: 1 Gbps}
              - {from: a, to: c, capacity: 1 Gbps}
            """);
        _demands = _folder.Write("demands.csv", "source,destination,rate\na,b,5000\nc,a,300\n");
    }

    public static TheoryData<string> Allocators => [.. PlanningOptions.AllocatorNames];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Allocators))]
    public async Task The_same_inputs_twice_give_the_same_plan(string allocator)
    {
        var first = await PlanAsync("--allocator", allocator);

        var second = await PlanAsync("--allocator", allocator, "--from", Save(first));

        Assert.NotNull(first.Fingerprint);
        Assert.Equal(File.ReadAllText(Save(first)), File.ReadAllText(Save(second)));
    }

    [Fact]
    public async Task A_plan_that_was_edited_to_overload_a_link_is_only_a_start()
    {
        var first = await PlanAsync();

        var second = await PlanAsync("--from", Save(first with { Flows = [first.Flows[0].At(5000), first.Flows[1]] }));

        Assert.Equal(2000, second.Flows[0].RateMbps, 10.0);
    }

    [Fact]
    public async Task Prices_survive_the_file()
    {
        var plan = await PlanAsync() with { Prices = [new("a>b", TrafficClass.Elastic, new(12.5, 0.25))] };

        Assert.Equal(plan.Prices, PlanFile.Parse(File.ReadAllText(Save(plan)), "plan").Prices);
    }

    [Fact]
    public async Task A_failure_that_breaks_symmetry_expands_the_sites_and_the_loss_of_a_whole_switch_does_not()
    {
        var whole = await PlanAsync();

        var (expanded, smaller) = (await PlanAsync("--fail", "a-1>b-1", "--from", Save(whole)), await PlanAsync("--fail", "a-1"));

        Assert.Equal(6, whole.Links.Length);
        Assert.Contains(expanded.Links, link => link is { Name: "a>a-1", LatencyMs: 0 });
        Assert.Equal(1500, expanded.Flows[0].RateMbps, 10.0);
        Assert.Equal(750, expanded.Flows[0].Tunnels.Where(tunnel => tunnel.Route.Links[0] == "a>a-2").Sum(tunnel => tunnel.RateMbps), 5.0);
        Assert.Equal(6, smaller.Links.Length);
        Assert.Equal(1000, smaller.Flows[0].RateMbps, 10.0);
    }

    [Theory]
    [MemberData(nameof(Allocators))]
    public async Task The_least_budget_still_gives_a_plan(string allocator) =>
        Assert.All((await PlanAsync("--allocator", allocator, "--budget", "0.1ms")).Flows, flow => Assert.True(flow.RateMbps > 0));

    [Theory]
    [InlineData("--budget", "0s", "--budget is '0s'")]
    [InlineData("--from", "absent.json", "absent.json")]
    public async Task A_bad_option_is_exit_2_with_the_cause(string option, string value, string expected)
    {
        var outcome = await Swan.RunAsync("plan", _network, _demands, option, value);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void Piped_progress_is_a_plain_line_now_and_then()
    {
        using var error = new StringWriter { NewLine = "\n" };
        var clock = new SteppedClock();
        using var lines = new ProgressLines(new Terminal(Stream.Null, error), clock);

        for (; clock.Seconds <= 5; clock.Seconds++)
        {
            lines.Of("Allocating").Report(clock.Seconds / 8.0);
        }

        Assert.Equal("Allocating: 25% after 2 s\nAllocating: 50% after 4 s\n", error.ToString());
    }

    private string Save(Plan plan)
    {
        var path = _folder.Write("plan.json", "");
        using var file = File.Create(path);
        PlanFile.Write(plan with { Timing = null }, file);
        return path;
    }

    private async Task<Plan> PlanAsync(params string[] options)
    {
        var outcome = await Swan.RunAsync(["plan", _network, _demands, "--json", .. options]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return PlanFile.Parse(outcome.Out, "output");
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
