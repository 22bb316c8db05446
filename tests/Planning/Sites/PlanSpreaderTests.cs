using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Tests.Allocation;

namespace SwanOrleans.Planning.Tests.Sites;

public sealed class PlanSpreaderTests
{
    [Fact]
    public void A_spread_plan_loads_each_wire_as_the_site_plan_loads_its_link()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var network = Wiring.Random(random);
            var view = SiteView.Of(network);
            var sitePlan = Planned.For(network, Wiring.RandomFlows(network, random), new() { Paths = 4 });

            var plan = view.Spread(sitePlan);

            Assert.Equal(
                network.Wires.Select(wire => (wire.Name, wire.CapacityMbps)), plan.Links.Select(link => (link.Name, link.CapacityMbps)));
            var (siteLoads, wireLoads) = (Wiring.Loads(sitePlan.Flows), Wiring.Loads(plan.Flows));
            foreach (var link in view.Links.Where(link => link.CapacityMbps > 0))
            {
                foreach (var wire in view.Spread(new Route([link.Name])).SelectMany(route => route.Links))
                {
                    var capacityMbps = network.Wires.Single(other => other.Name == wire).CapacityMbps;
                    var utilisation = wireLoads.GetValueOrDefault(wire) / capacityMbps;
                    Assert.Equal(siteLoads.GetValueOrDefault(link.Name) / link.CapacityMbps, utilisation, 1e-9);
                }
            }

            AssertEqualIngress(view, sitePlan, plan);
        }
    }

    [Fact]
    public void An_idle_tunnel_stays_idle_at_every_switch()
    {
        var network = new Wiring().Mesh(["a-1", "a-2"], ["b"]).Build();

        var plan = SiteView.Of(network).Spread(Planned.For(network, [Planned.Flow("a", "b", 0)]));

        Assert.Equal(["a-1>b/background", "a-2>b/background"], plan.Flows.Select(flow => flow.Flow.Name));
        Assert.Equal([new(Wiring.Route("a-1>b"), 0), new Tunnel(Wiring.Route("a-2>b"), 0)], plan.Flows.SelectMany(flow => flow.Tunnels));
    }

    private static void AssertEqualIngress(SiteView view, Plan sitePlan, Plan plan)
    {
        var wires = plan.Links.ToDictionary(link => link.Name);
        var flows = plan.Flows.ToDictionary(planned => planned.Flow.Key);
        foreach (var whole in sitePlan.Flows)
        {
            var ingress = view.IngressSwitches(whole.Flow.Source);
            foreach (var part in ingress.Select(name => flows[whole.Flow.Key with { Source = name }]))
            {
                Assert.Equal(whole.RateMbps / ingress.Length, part.Tunnels.Sum(tunnel => tunnel.RateMbps), 1e-9 * whole.RateMbps);
                foreach (var route in part.Tunnels.Select(tunnel => tunnel.Route))
                {
                    Assert.Equal(part.Flow.Source, wires[route.Links[0]].From);
                    Assert.Equal(whole.Flow.Destination, view.Network.SiteOf(wires[route.Links[^1]].To).Name);
                    Assert.Contains(view.Lift(route), whole.Tunnels.Select(tunnel => tunnel.Route));
                }
            }
        }
    }
}
