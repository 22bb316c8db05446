using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Rig.Chaos;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class TakeoverTests
{
    private const int QuietRounds = 3;

    private static readonly Network Network = NetworkFile.Parse(ChaosNetwork.Wiring, "network").Network;
    private static readonly Share Interactive = new(null, new("a", "b", TrafficClass.Interactive), 150, 1, 150);

    private static readonly ImmutableArray<Share> Brokered =
    [
        .. from pair in new (string Source, string Destination)[] { ("a", "b"), ("c", "d"), ("e", "b") }
           from kind in new[] { TrafficClass.Elastic, TrafficClass.Background }
           select new Share(new BrokerId(kind.Name(), pair.Source), new(pair.Source, pair.Destination, kind), 0, 1, 0),
    ];

    private readonly RoundRig _rig = new(Network, [.. Brokered, Interactive], new Random(1));
    private ImmutableArray<LaneBound> _stored = [];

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
            changes += await RoundAsync(demandsMbps = [.. Brokered.Select(_ => 2.0 + random.Next(20, 600) + random.Next(20, 600))]);
        }

        Assert.NotEqual(0, changes);
        for (var (round, quiet) = (0, 0); quiet < QuietRounds; round++)
        {
            Assert.True(round < 20, "The tables never settled.");
            quiet = await RoundAsync(demandsMbps) == 0 ? quiet + 1 : 0;
        }

        _rig.LoseController();
        var inherited = new RateBounds(_stored, _ => Task.CompletedTask).Inherited.ToDictionary(lost => lost.Flow, lost => lost.DemandMbps);
        Assert.Equal(0, await RoundAsync([.. _rig.Shares[..^1].Select(
            share => random.Next(3) == 0 ? share.DemandMbps : inherited.GetValueOrDefault(share.Flow))]));
        for (var round = 0; round < QuietRounds; round++)
        {
            Assert.Equal(0, await RoundAsync(demandsMbps));
        }
    }

    private async Task<int> RoundAsync(double[] demandsMbps)
    {
        var changes = _rig.Round([.. demandsMbps, Interactive.DemandMbps]);
        await new RateBounds(_stored, bounds => Task.FromResult(_stored = bounds)).SettleAsync(_rig.Shares);
        return changes;
    }
}
