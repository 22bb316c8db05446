using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Cli.Tests.Live;

/// <summary>The period is an hour, so the controller has to recover by itself.</summary>
public sealed class FaultTests
{
    private const string Demands = "source,destination,class,rate\na,b,elastic,400\na,b,background,5000\nx,y,background,5000";
    private static readonly string[] DiamondSwitches = ["a", "up", "down", "b"];

    private static readonly Action<SwitchFaults>[] Faults =
    [
        faults => faults.TableLimit = TableLayout.FixedEntries,
        faults => faults.OperationTime = TimeSpan.FromMilliseconds(10),
        faults => faults.RefuseNext(2),
        faults => faults.Reorder(seed: 7),
        faults => faults.DropConnectionAfter(1),
    ];

    public static TheoryData<string> Methods => [.. UpdatePlanner.Methods];

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task Traffic_moves_safely_under_each_fault(string method)
    {
        await using var system = await StartAsync(method, probation: TimeSpan.FromMilliseconds(500));
        foreach (var fault in Faults)
        {
            var all = DiamondSwitches.Select(name => system.Network.Switch(name).Faults).ToList();
            all.ForEach(fault);
            await system.PutAsync("network", Network(upMbps: 500, downMbps: 1000, apartMbps: 100));
            if (all[0].TableLimit is not null)
            {
                await Eventually.TrueAsync(() => system.Log.Contains("is full", StringComparison.Ordinal));
                all.ForEach(faults => faults.TableLimit = null);
            }

            // Two thirds of a flow is 171 parts of 256.
            await system.CarriesAsync("down>b", 1000);
            await system.CarriesAsync("up>b", 1000.0 * 85 / 171);

            all.ForEach(faults => faults.OperationTime = TimeSpan.Zero);
            await system.PutAsync("network", Network(upMbps: 1000, downMbps: 500, apartMbps: 100));
            await system.CarriesAsync("up>b", 1000);
            system.AssertSafe();
        }
    }

    [Fact]
    public async Task Unrelated_flows_reach_their_new_rates_while_a_straggler_is_stuck()
    {
        await using var system = await StartAsync(Policy.Dynamic, TimeSpan.FromHours(1), switchTimeout: TimeSpan.FromSeconds(14));
        system.Network.Switch("a").Faults.OperationTime = TimeSpan.FromHours(1);

        await system.PutAsync("network", Network(upMbps: 500, downMbps: 1000, apartMbps: 300));

        await system.CarriesAsync("x>y", 300);
        Assert.DoesNotContain(system.Rounds, round => round.RateMbps("x>y/background") > 101);
        Assert.InRange(system.Network.Observer.LoadMbps("down>b"), 0, 999);
        system.AssertSafe();

        // The server would not stop until its last question to the switch had timed out.
        system.Network.Switch("a").Disconnect();
    }

    [Theory]
    [InlineData("stuck")]
    [InlineData("refusing")]
    [InlineData("full")]
    public async Task A_switch_that_never_recovers_does_not_keep_the_rest_from_their_plan(string fault)
    {
        await using var system = await StartAsync("staged", probation: TimeSpan.FromHours(1), switchTimeout: TimeSpan.FromSeconds(1));
        var faults = system.Network.Switch("down").Faults;
        faults.OperationTime = fault == "stuck" ? TimeSpan.FromHours(1) : TimeSpan.Zero;
        faults.RefuseNext(fault == "refusing" ? int.MaxValue : 0);
        faults.TableLimit = fault == "full" ? TableLayout.FixedEntries : null;

        await system.PutAsync("network", Network(upMbps: 500, downMbps: 1000, apartMbps: 300));

        await system.CarriesAsync("x>y", 300);
        Assert.Contains("Switch down", system.Log, StringComparison.Ordinal);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_silent_host_holds_up_only_its_own_flow()
    {
        await using var system = await LiveSystem.StartAsync(
            Network(upMbps: 1000, downMbps: 500, apartMbps: 100), "source,destination,rate\nx,y,5000",
            adjust: control => control.Period = control.GrantLifetime = TimeSpan.FromHours(1));
        await system.PutAsync("services/s", """{"class": "background"}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) > (1000.0 * 256 / 171) - 1);

        await system.PutAsync("network", Network(upMbps: 500, downMbps: 250, apartMbps: 300));

        await system.CarriesAsync("x>y", 300);
        system.AssertSafe();
    }

    private static async Task<LiveSystem> StartAsync(string method, TimeSpan probation, TimeSpan? switchTimeout = null)
    {
        var system = await LiveSystem.StartAsync(
            Network(upMbps: 1000, downMbps: 500, apartMbps: 100), Demands, policy: new() { Method = method }, adjust: control =>
            {
                (control.Period, control.Probation) = (TimeSpan.FromHours(1), probation);
                control.SwitchTimeout = switchTimeout ?? control.SwitchTimeout;
            });
        await system.CarriesAsync("up>b", 1000);
        await Eventually.TrueAsync(() => system.Rounds.Any(round => round.RateMbps("x>y/background") > 99));
        return system;
    }

    /// <summary>A diamond whose wider side is also the shorter, so that turning it over changes tunnels, and a lone link.</summary>
    private static string Network(int upMbps, int downMbps, int apartMbps) => $$"""
        sites: [{name: a}, {name: up}, {name: down}, {name: b}, {name: x}, {name: y}]
        links:
          - {from: a, to: up, capacity: {{upMbps}}, latency: {{1000 / upMbps}}}
          - {from: up, to: b, capacity: {{upMbps}}, latency: {{1000 / upMbps}}}
          - {from: a, to: down, capacity: {{downMbps}}, latency: {{1000 / downMbps}}}
          - {from: down, to: b, capacity: {{downMbps}}, latency: {{1000 / downMbps}}}
          - {from: x, to: y, capacity: {{apartMbps}}}
        """;
}
