using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.TopUps;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using static SwanOrleans.Model.TrafficClass;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>Every link has 100 Mbps, of which 10 are scratch.</summary>
public sealed class TopUpFillTests
{
    private const double Noise = 1e-5;

    private static readonly string[] Links = ["0", "1", "2", "3"];

    [Fact]
    public void Those_that_ask_share_the_room_by_weight_and_keep_off_what_is_reserved()
    {
        Share[] shares = [Share(0, Elastic, 10, 500, weight: 3), Share(1, Elastic, 10, 500), Share(2, Background, 60, 60)];

        var fill = Fill(shares, _ => [new(new(["0"]), 1)], reservedMbps: 30);

        Assert.Equal([25, 15, 60], fill.AtOnceMbps);
        Assert.Equal([40, 20, 40], fill.FinalMbps.Select(mbps => Math.Round(mbps, 6)));
    }

    [Fact]
    public void No_state_overloads_a_link_and_whoever_stays_short_has_a_full_one()
    {
        for (var seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            Share[] shares = [.. Enumerable.Range(0, 6).Select(at => Share(
                at, (TrafficClass)random.Next(3), at % 2 * 15 * random.NextDouble(), 100 * random.NextDouble(), 1 + (at % 3)))];
            var splits = shares.ToDictionary(share => share.Flow, _ => random.NextDouble() is var part && random.Next(2) == 0
                ? (ImmutableArray<Tunnel>)[new(Route(), 1)]
                : [new(Route(), part), new(Route(), 1 - part)]);

            var fill = Fill(shares, flow => splits[flow], 0);

            foreach (var link in Links)
            {
                Assert.All([fill.AtOnceMbps, fill.FinalMbps], rates =>
                    Assert.True(Load(rates, link, Background) <= 100 + Noise && Load(rates, link, Elastic) <= 90 + Noise));
            }

            foreach (var (share, finalMbps) in shares.Zip(fill.FinalMbps))
            {
                var leastMbps = share.Flow.Class == Background ? 0 : share.CeilingMbps;
                Assert.InRange(finalMbps, leastMbps, Math.Max(share.CeilingMbps, share.DemandMbps));
                Assert.True(
                    share.Flow.Class != Elastic || finalMbps >= share.DemandMbps || splits[share.Flow]
                        .SelectMany(tunnel => tunnel.Route.Links).Any(link => Load(fill.FinalMbps, link, Elastic) >= 90 - Noise),
                    $"seed {seed}");
            }

            Route Route() => new([.. random.GetItems(Links, 2).Distinct()]);

            double Load(double[] rates, string link, TrafficClass lowest) => shares.Zip(rates).Where(row => row.First.Flow.Class <= lowest)
                .Sum(row => splits[row.First.Flow].Sum(tunnel => tunnel.Route.Links.Contains(link) ? tunnel.RateMbps * row.Second : 0));
        }
    }

    private static Share Share(int number, TrafficClass trafficClass, double ceilingMbps, double demandMbps, double weight = 1) =>
        new(new BrokerId("s", $"{number}"), new($"{number}", "b", trafficClass), demandMbps, weight, ceilingMbps);

    private static TopUpFill Fill(Share[] shares, Func<FlowKey, ImmutableArray<Tunnel>> split, double reservedMbps)
    {
        var plan = new Plan(
            [.. Links.Select(name => new Link(name, "a", "b", 100, 1))],
            [.. shares.Select(share => new PlannedFlow(new(share.Flow, 1), 1, split(share.Flow)))]);
        var splits = new FixedSplits();
        splits.Include(plan, flow => flow.Key, 0.1, new Dictionary<string, double> { ["0"] = reservedMbps });
        return new(splits, [.. shares], _ => true, TestContext.Current.CancellationToken);
    }
}
