using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Shadow;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>Rounds on switches that obey at once, so that many more demands can be tried than the chaos tests have time for.</summary>
public sealed class TakeoverTests
{
    private const int QuietRounds = 3;

    private static readonly Network Network = NetworkFile.Parse(
        """
        sites: [{name: a}, {name: b}, {name: c}, {name: d}, {name: e}]
        links:
          - {from: a, to: b, capacity: 1000, latency: 5}
          - {from: a, to: c, capacity: 1000, latency: 4}
          - {from: b, to: c, capacity: 1000, latency: 3}
          - {from: b, to: d, capacity: 1000, latency: 6}
          - {from: c, to: e, capacity: 1000, latency: 7}
          - {from: d, to: e, capacity: 1000, latency: 2}
        """,
        "network").Network;

    private static readonly Share Interactive = new(null, new("a", "b", TrafficClass.Interactive), 150, 1, 150);

    private readonly Dictionary<string, ImaginedSwitch> _switches =
        Network.Switches.ToDictionary(device => device.Name, device => new ImaginedSwitch(device.Name));

    private ImmutableArray<Share> _shares =
    [
        .. from pair in new (string Source, string Destination)[] { ("a", "b"), ("c", "d"), ("e", "b") }
           from kind in new[] { TrafficClass.Elastic, TrafficClass.Background }
           select new Share(new BrokerId(kind.Name(), pair.Source), new(pair.Source, pair.Destination, kind), 0, 1, 0),
    ];

    private ImmutableArray<LaneBound> _stored = [];
    private Plan? _previous;
    private bool _hasInheritedSplits = true;

    /// <summary>The last three are rare demands for which a lost broker's rate is too poor a guess at what it wants.</summary>
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40), 993, 1789, 2231];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_successor_changes_no_table_under_steady_demand_whichever_brokers_are_lost(int seed)
    {
        var random = new Random(seed);
        var (demandsMbps, changes) = (Array.Empty<double>(), 0);
        for (var round = 0; round < 3; round++)
        {
            changes += await RoundAsync(demandsMbps = [.. _shares.Select(_ => 2.0 + random.Next(20, 600) + random.Next(20, 600))]);
        }

        Assert.NotEqual(0, changes);
        for (var (round, quiet) = (0, 0); quiet < QuietRounds; round++)
        {
            Assert.True(round < 20, "The tables never settled.");
            quiet = await RoundAsync(demandsMbps) == 0 ? quiet + 1 : 0;
        }

        (_previous, _hasInheritedSplits) = (null, true);
        var inherited = new RateBounds(_stored, _ => Task.CompletedTask).Inherited.ToDictionary(lost => lost.Flow, lost => lost.DemandMbps);
        Assert.Equal(0, await RoundAsync([.. _shares.Select(
            share => random.Next(3) == 0 ? share.DemandMbps : inherited.GetValueOrDefault(share.Flow))]));
        for (var round = 0; round < QuietRounds; round++)
        {
            Assert.Equal(0, await RoundAsync(demandsMbps));
        }
    }

    /// <returns>How many changes the switches were sent.</returns>
    private async Task<int> RoundAsync(double[] demandsMbps)
    {
        var view = new NetworkView(Network, _switches.Values.Select(device => device.Read(Network, new HashSet<string>())));
        var traffic = new TrafficView([.. _shares.Zip(demandsMbps, (share, mbps) => share with { DemandMbps = mbps }), Interactive]);
        var round = new RoundPlanner(view, traffic, new(), Closure.None) { Previous = _previous, HasInheritedSplits = _hasInheritedSplits }
            .Plan(new Planner { Threads = 1 }, TimeProvider.System, TestContext.Current.CancellationToken);
        var changes = 0;
        while (round.Update.Schedule.Start() is [_, ..] operations)
        {
            foreach (var operation in operations)
            {
                if (operation is not SetRate && round.Book.Translate(operation) is { } change)
                {
                    _switches[operation.Switch].Apply(Network, change);
                    changes++;
                }

                round.Update.Schedule.Finish(operation);
            }
        }

        Assert.True(round.Update.Schedule.IsFinished);
        (_shares, _previous) = (traffic.At(round.FinalMbps).Shares[..^1], round.Allocated.Plan);
        _hasInheritedSplits &= round.KeepsSplits;
        await new RateBounds(_stored, bounds => Task.FromResult(_stored = bounds)).SettleAsync(_shares);
        return changes;
    }
}
