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

    /// <summary>The last three are rare cases in which a stage's rounding of an interactive flow adds to a full link.</summary>
    public static MatrixTheoryData<string, int> Cases => new(UpdatePlanner.Methods, [.. Enumerable.Range(0, 12), 321, 99, 188]);

    public static MatrixTheoryData<string, int> MethodsAndRanges => new(UpdatePlanner.Methods, [0, 16]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_state_of_the_round_after_a_cut_overloads_a_link_or_makes_one_worse(string method, int seed)
    {
        var random = new Random(seed);
        var network = Ring(random);
        var rig = Settled(network, Traffic(random, () => random.Next(10, 80)), method, random);

        AssertSafeAfterCut(rig, network.Wires[random.Next(network.Wires.Length)]);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Nor_does_one_when_interactive_flows_take_much_of_a_link(string method, int seed)
    {
        var random = new Random(seed);
        var network = Ring(random);
        var rig = Settled(network, Traffic(random, () => random.Next(4) == 0 ? random.Next(300, 800) : 0), method, random);

        // What a plan has no room for at all is left to the priority queues.
        AssertSafeAfterCut(rig, network.Wires[random.Next(network.Wires.Length)], onlyWhatIsPlanned: true);
    }

    [Theory]
    [MemberData(nameof(MethodsAndRanges))]
    public void A_flow_whose_old_and_new_tunnels_share_a_link_waits_for_room_on_the_rest(string method, int ranges)
    {
        var network = Mesh(ranges, "a-b", "b-c", "a-m", "m-b", "m-x", "x-b");
        Share[] shares = [Asking("a", "c", TrafficClass.Interactive, 800), Asking("m", "b", TrafficClass.Elastic, 700)];

        for (var order = 0; order < 20; order++)
        {
            AssertSafeAfterCut(Settled(network, shares, method, new(order)), network.Wires.Single(wire => wire.Name == "a>b"));
        }
    }

    [Theory]
    [MemberData(nameof(MethodsAndRanges))]
    public void A_flow_that_is_cut_off_waits_for_an_interactive_one_to_leave(string method, int ranges)
    {
        var network = Mesh(ranges, "a-b", "a-m", "m-b", "g-m", "g-x", "x-y", "y-b");
        Share[] shares = [Asking("a", "b", TrafficClass.Interactive, 600), Asking("g", "b", TrafficClass.Interactive, 600)];

        for (var order = 0; order < 20; order++)
        {
            AssertSafeAfterCut(Settled(network, shares, method, new(order)), network.Wires.Single(wire => wire.Name == "a>b"));
        }
    }

    [Fact]
    public void A_flow_that_is_cut_off_is_not_slowed_for_the_room_of_its_own_dead_tunnel()
    {
        var (network, share) = (Mesh(0, "a-b", "b-c", "a-m", "m-b"), Asking("a", "c", TrafficClass.Elastic, 800));
        var rig = Settled(network, [share], Policy.Dynamic, new(1));
        rig.Cut(network.Wires.Single(wire => wire.Name == "a>b"));
        rig.Watcher = (_, _, ratesMbps) => Assert.Equal(800, ratesMbps[share.Flow], tolerance: 1e-6);

        Assert.NotEqual(0, rig.Round([800]));
    }

    [Theory]
    [InlineData(0, 1000, 0.25)]
    [InlineData(0, 0, 1)]
    [InlineData(8, 0, 0.25)]
    public void The_guard_counts_the_share_of_a_skipped_bucket_on_the_others(int ranges, double directMbps, double detourShare)
    {
        var network = Mesh(ranges, "a-b", "a-m", "m-b").WithCapacities(wire => wire.Name == "a>b" ? directMbps : wire.CapacityMbps);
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

    /// <param name="ranges">Zero for switches that split by groups.</param>
    private static Network Mesh(int ranges, params string[] cables)
    {
        var sites = cables.SelectMany(cable => cable.Split('-')).Distinct().Select(site => $"{{name: {site}}}");
        var links = cables.Select(cable => $"{{from: {cable[0]}, to: {cable[2]}, capacity: 1000}}");
        var mesh = NetworkFile.Parse($"sites: [{string.Join(", ", sites)}]\nlinks: [{string.Join(", ", links)}]", "mesh").Network;
        return ranges == 0 ? mesh
            : new(mesh.Sites.Select(site => site with { Switches = [site.Switches[0] with { Ranges = ranges }] }), mesh.Wires);
    }

    private static IEnumerable<Share> Traffic(Random random, Func<int> interactiveMbps) =>
        from source in Enumerable.Range(0, Sites)
        from destination in Enumerable.Range(0, Sites)
        from kind in TrafficClasses.ByPriority
        where source != destination && (kind == TrafficClass.Interactive || random.Next(2) == 0)
        select Asking($"s{source}", $"s{destination}", kind, kind == TrafficClass.Interactive ? interactiveMbps() : random.Next(10, 900));

    private static Share Asking(string source, string destination, TrafficClass kind, double demandMbps) =>
        kind == TrafficClass.Interactive
            ? new(null, new(source, destination, kind), demandMbps, 1, demandMbps)
            : new(new(kind.Name(), source), new(source, destination, kind), demandMbps, 1, 0);

    private static RoundRig Settled(Network network, IEnumerable<Share> shares, string method, Random order)
    {
        var rig = new RoundRig(network, [.. shares], order) { Policy = new() { Method = method } };
        rig.Round(rig.Shares.Select(share => share.DemandMbps));
        return rig;
    }

    private static void AssertSafeAfterCut(RoundRig rig, Wire cut, bool onlyWhatIsPlanned = false)
    {
        var shares = rig.Shares;
        Dictionary<(Wire, bool), double>? startMbps = null;
        rig.Cut(cut);
        rig.Watcher = (update, view, ratesMbps) =>
        {
            // Interactive hosts send what they like, whatever the round counts them at.
            double SentMbps(Share share) => share.Broker is not null ? ratesMbps[share.Flow]
                : onlyWhatIsPlanned ? Math.Min(share.CeilingMbps, update.Ends.FinalMbps[share.Flow])
                : share.DemandMbps;

            var loadsMbps = Loads(view, shares.Select(share => (share.Flow, SentMbps(share))));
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

    /// <summary>What the tables put on each wire, in all and without background traffic.</summary>
    private static Dictionary<(Wire, bool IsProtected), double> Loads(NetworkView view, IEnumerable<(FlowKey Key, double Mbps)> flows) =>
        (from flow in flows
         let buckets = view.RuleOf(flow.Key)?.Buckets ?? []
         let shares = view.Network.FindSwitch(flow.Key.Source)!.Shares(
             [.. buckets.Select(bucket => bucket.Weight)], at => view.WireAt(flow.Key.Source, buckets[at].Port)!.CapacityMbps > 0)
         from bucket in buckets.Zip(shares)
         from wire in view.Trail(flow.Key.Source, bucket.First).TakeWhile(wire => wire.CapacityMbps > 0)
         from isProtected in (bool[])[false, true]
         where !isProtected || flow.Key.Class != TrafficClass.Background
         select (Gauge: (wire, isProtected), Mbps: flow.Mbps * bucket.Second))
        .AggregateBy(load => load.Gauge, 0.0, (sum, load) => sum + load.Mbps).ToDictionary();
}
