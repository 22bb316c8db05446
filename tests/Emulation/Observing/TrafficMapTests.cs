using System.Net;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class TrafficMapTests
{
    [Fact]
    public void After_any_events_the_loads_kept_step_by_step_equal_those_traced_afresh()
    {
        var network = Networks.Of("a1-a2 a1-b a2-c b-c");
        var loaded = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            T Any<T>(params IReadOnlyList<T> items) => items[random.Next(items.Count)];
            uint AnyPort() => (uint)random.Next(1, 4);
            Match AnyMatch() => Any(Match.Any, To(Any("a", "b", "c")), To(Any("a", "b", "c")) with { IpDscp = 8 }, Label(0));
            var (plane, writers) = Start(network);
            var rates = new Dictionary<FlowKey, double>();
            using var moment = plane.Enter();
            for (var step = 0; step < 300; step++)
            {
                var (groupId, priority) = ((uint)random.Next(3), (ushort)random.Next(4));
                var flow = new FlowKey(Any("a", "b", "c"), Any("a", "b", "c"), Any(TrafficClass.Elastic, TrafficClass.Background));
                Any<Action>(
                    () => plane.SetSending("host", flow, new TimedRate(rates[flow] = random.Next(3) * random.NextDouble(), null)),
                    () => plane.ChangeTopology(topology => topology.SetLinkUp(Any(network.Wires).Name, random.Next(4) > 0), false),
                    () => Write(Group(Any(Enum.GetValues<GroupModCommand>()), groupId, (priority, AnyPort()), (1, AnyPort()))),
                    () => Write(Add(priority, AnyMatch(), Any<FlowAction>(Out(AnyPort()), new GroupAction(groupId)))),
                    () => Write(Add(priority, AnyMatch(), Any<FlowAction>(new PushMplsAction(), new PopMplsAction()), Out(AnyPort()))),
                    () => Write(Add(priority, AnyMatch(), Out(AnyPort())) with { Command = Any(Enum.GetValues<FlowModCommand>()) }))();

                var afresh = rates
                    .SelectMany(
                        pair => FlowTracer.Trace(plane.Topology, pair.Key, [default]).Branches.Single().Hops,
                        (pair, on) => (on.Link, on.Share * pair.Value))
                    .ToLookup(load => load.Link, load => load.Item2);
                Assert.All(plane.Topology.Links, link => Assert.Equal(afresh[link].Sum(), link.Counted.AllMbps, 1e-8));
                loaded += afresh.Count;
            }

            void Write(Message operation) => Any([.. writers.Values]).Apply(operation);
        }

        Assert.True(loaded > 10_000, $"Only {loaded} of the links compared had traffic.");
    }

    [Fact]
    public void Fifty_sites_carry_7350_flows_each_down_a_tunnel_of_its_own()
    {
        const int Sites = 50;
        int[] strides = [1, 4, 16];
        var names = Enumerable.Range(0, Sites).Select(site => $"s{site}").ToArray();
        var network = new Network(
            names.Select((name, n) => new Site(name, [new NetworkSwitch(name, (ulong)n, 1)], [IPNetwork.Parse($"10.{n}.0.0/16")])),
            names.SelectMany((name, n) => strides.Select(stride =>
                new Wire($"{name}+{stride}", name, (uint)(100 + stride), names[(n + stride) % Sites], (uint)(200 + stride), 1e6, 1))));
        var (plane, writers) = Start(network);
        using var moment = plane.Enter();
        var flows =
            from source in Enumerable.Range(0, Sites)
            from distance in Enumerable.Range(1, Sites - 1)
            from trafficClass in TrafficClasses.ByPriority
            select (source, distance, Key: new FlowKey(names[source], names[(source + distance) % Sites], trafficClass));
        plane.Believe(flows.ToDictionary(flow => flow.Key, _ => 1.0));
        var (label, hops) = (LabelRule.FirstLabel, 0);

        foreach (var (source, distance, key) in flows)
        {
            var destination = MaskedAddress.Of(network.FindSite(key.Destination)!.Prefixes[0]);
            var match = new Match { EthType = EthTypes.Ipv4, Ipv4Destination = destination, IpDscp = key.Class.Dscp() };
            FlowAction[] actions = [new PushMplsAction(), new SetMplsLabelAction(++label)];
            for (var gone = 0; gone < distance; hops++)
            {
                var stride = strides.Last(stride => gone + stride <= distance);
                writers[names[(source + gone) % Sites]].Apply(Add(match, [.. actions, Out((uint)(100 + stride))]));
                (match, actions, gone) = (Label(label), [], gone + stride);
            }

            writers[key.Destination].Apply(Add(match, new PopMplsAction(), Out(1)));
            plane.RecordGrant("host", key, new TimedRate(1, null));
            plane.SetSending("host", key, new TimedRate(1, null));
        }

        Assert.Empty(plane.Log.Breaches);
        Assert.Equal(hops, plane.Topology.Links.Sum(link => link.Counted.AllMbps));
    }

    private static (DataPlane Plane, Dictionary<string, TableWriter> Writers) Start(Network network)
    {
        var plane = new DataPlane(0.1, new FakeTimeProvider());
        plane.Topology.Rewire(network, plane.Now);
        return (plane, plane.Topology.Datapaths.ToDictionary(one => one.Description.Name, one => new TableWriter(one, plane, new())));
    }
}
