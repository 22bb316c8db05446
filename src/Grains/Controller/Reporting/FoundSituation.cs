using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>
/// The plan that the tables and the brokers show. During a pause the last round's would mislead: the next may have been cut short, a link
/// may have failed since, and a new controller has none.
/// </summary>
internal static class FoundSituation
{
    public static Situation Of(long round, NetworkView view, TrafficView traffic)
    {
        var sending = traffic.At(
            [.. traffic.Shares.Select(share => share.Broker is null ? share.DemandMbps : share.SendingMbps)]);
        var installed = view.FlowsEntering(view.Sites);
        return new(round, view.Network, view.Sites, null, new(view.Sites.Links, [.. sending.Flows(view.Network).Select(Carried)]), sending);

        // What enters a broken tunnel is lost, and so is not carried.
        PlannedFlow Carried(Flow flow)
        {
            var parts = installed.GetValueOrDefault(flow.Key)?.At(sending.CeilingsMbps[flow.Key]) ?? [];
            var tunnels = view.Sites.Lift(parts.SelectMany(part => part.Tunnels)
                .Where(tunnel => tunnel.Route.Links.All(wire => view.Wires[wire].CapacityMbps > 0)));
            return new(flow, Math.Min(flow.DemandMbps, tunnels.Sum(tunnel => tunnel.RateMbps)), tunnels);
        }
    }
}
