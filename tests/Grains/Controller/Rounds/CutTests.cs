using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>A select group skips a bucket whose port is down, so after a cut its weights do not say where traffic goes.</summary>
public sealed class CutTests
{
    private const int Sites = 6;

    /// <summary>The last two are rare cases in which a stage's rounding of an interactive flow adds to a full link.</summary>
    public static MatrixTheoryData<string, int> Cases => new(UpdatePlanner.Methods, [.. Enumerable.Range(0, 12), 99, 188]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_state_of_the_round_after_a_cut_overloads_a_link_or_makes_one_worse(string method, int seed)
    {
        var random = new Random(seed);
        var network = Ring(random);
        ImmutableArray<Share> shares = [.. Traffic(random)];
        var rig = new RoundRig(network, shares, random) { Policy = new() { Method = method } };
        rig.Round(shares.Select(share => share.DemandMbps));
        rig.Cut(network.Wires[random.Next(network.Wires.Length)]);

        Dictionary<(Wire, bool), double>? startMbps = null;
        rig.Watcher = (update, view, ratesMbps) =>
        {
            // Interactive hosts send what they like, whatever the round counts them at.
            var sent = shares.Select(share => (share.Flow, share.Broker is null ? share.DemandMbps : ratesMbps[share.Flow]));
            var loadsMbps = Loads(view, sent);
            startMbps ??= loadsMbps;
            foreach (var ((wire, isProtected), loadMbps) in loadsMbps)
            {
                var bound = update.MaxLoad ?? (isProtected ? 1 : 1 / (1 - rig.Policy.Scratch));
                var mostMbps = Math.Max(wire.CapacityMbps * bound, startMbps.GetValueOrDefault((wire, isProtected)));
                Assert.True(loadMbps <= mostMbps * (1 + 1e-6), $"{wire.Name} carries {loadMbps} Mbps, where {mostMbps} are allowed.");
            }
        };

        Assert.NotEqual(0, rig.Round(shares.Select(share => share.DemandMbps)));
    }

    [Theory]
    [InlineData(null, 1000, 0.25)]
    [InlineData(null, 0, 1)]
    [InlineData(8, 0, 0.25)]
    public void The_guard_counts_the_share_of_a_skipped_bucket_on_the_others(int? ranges, double directMbps, double detourShare)
    {
        var whole = NetworkFile.Parse(
            """
            sites: [{name: a}, {name: m}, {name: b}]
            links: [{from: a, to: b, capacity: 1000}, {from: a, to: m, capacity: 1000}, {from: m, to: b, capacity: 1000}]
            """,
            "network").Network;
        var sites = whole.Sites.Select(site => site with { Switches = [site.Switches[0] with { Ranges = ranges }] });
        var network = new Network(sites, whole.Wires).WithCapacities(wire => wire.Name == "a>b" ? directMbps : wire.CapacityMbps);
        var (direct, detour) = (new Route(["a>b"]), new Route(["a>m", "m>b"]));
        var split = new SetSplit(new Flow(new FlowKey("a", "b", TrafficClass.Elastic), 400), [new(direct, 300), new(detour, 100)]);

        Assert.Equal([new(direct, 1 - detourShare), new Tunnel(detour, detourShare)], new SplitBuckets(network).AsForwarded(split));
    }

    /// <summary>With two chords, so that no one cut parts it.</summary>
    private static Network Ring(Random random)
    {
        var sites = Enumerable.Range(0, Sites).Select(site => $"{{name: s{site}}}");
        (int From, int To)[] ends = [.. Enumerable.Range(0, Sites).Select(site => (site, (site + 1) % Sites)), (0, 3), (1, 4)];
        var links = ends
            .Select(link => $"{{from: s{link.From}, to: s{link.To}, capacity: {500 * random.Next(2, 5)}, latency: {random.Next(1, 20)}}}");
        return NetworkFile.Parse($"sites: [{string.Join(", ", sites)}]\nlinks: [{string.Join(", ", links)}]", "ring").Network;
    }

    private static IEnumerable<Share> Traffic(Random random) =>
        from source in Enumerable.Range(0, Sites)
        from destination in Enumerable.Range(0, Sites)
        from kind in TrafficClasses.ByPriority
        where source != destination && (kind == TrafficClass.Interactive || random.Next(2) == 0)
        let flow = new FlowKey($"s{source}", $"s{destination}", kind)
        let demandMbps = random.Next(10, kind == TrafficClass.Interactive ? 80 : 900)
        select kind == TrafficClass.Interactive
            ? new Share(null, flow, demandMbps, 1, demandMbps)
            : new Share(new BrokerId(kind.Name(), flow.Source), flow, demandMbps, 1, 0);

    /// <summary>What the tables put on each wire, in all and without background traffic.</summary>
    private static Dictionary<(Wire, bool IsProtected), double> Loads(NetworkView view, IEnumerable<(FlowKey Key, double Mbps)> flows) =>
        (from flow in flows
         let buckets = view.RuleOf(flow.Key)?.Buckets ?? []
         let shares = SelectGroup.Shares(
             [.. buckets.Select(bucket => bucket.Weight)], at => view.WireAt(flow.Key.Source, buckets[at].Port)!.CapacityMbps > 0)
         from bucket in buckets.Zip(shares)
         from wire in view.Trail(flow.Key.Source, bucket.First).TakeWhile(wire => wire.CapacityMbps > 0)
         from isProtected in (bool[])[false, true]
         where !isProtected || flow.Key.Class != TrafficClass.Background
         select (Gauge: (wire, isProtected), Mbps: flow.Mbps * bucket.Second))
        .AggregateBy(load => load.Gauge, 0.0, (sum, load) => sum + load.Mbps).ToDictionary();
}
