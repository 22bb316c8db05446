using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Tunnels;

/// <summary>
/// Rates for a set of tunnels between two plans. No flow gets more than its held rate. A class at a time, each flow takes its new
/// split if all of that is installed, or else what is left of its old one, and then whatever room its other tunnels have.
/// </summary>
internal sealed class InterimPlan(Transition transition, bool[] isInstalled, double scratch)
{
    private readonly LinkLoads _loads = new(transition.Links.Length);
    private readonly double[] _ratesMbps = new double[transition.Tunnels.Length];

    /// <param name="installed">The keys of the <see cref="TableItem"/>s that the plan may use.</param>
    public static Plan Of(Transition transition, Plan to, HashSet<object> installed, double scratch)
    {
        var isInstalled = transition.Tunnels.Select((tunnel, i) => installed.Contains(tunnel.Route) && !transition.CrossesDeadLink(i));
        var interim = new InterimPlan(transition, [.. isInstalled], scratch);
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            interim.Serve([.. transition.Flows.Where(flow => flow.Flow.Class == trafficClass)]);
        }

        // A flow that is held at zero lists its new tunnels as they arrive, so that they do not all arrive in the last round.
        var held = transition.Flows.ToDictionary(flow => flow.Name);
        PlannedFlow Idle(PlannedFlow planned) => new(planned.Flow, 0,
        [
            .. planned.Tunnels.Where(tunnel => installed.Contains(planned.Flow.Name) && installed.Contains(tunnel.Route))
                .Select(tunnel => tunnel with { RateMbps = 0 }),
        ]);
        var flows = to.Flows.Select(next => held.TryGetValue(next.Flow.Name, out var flow) ? interim.Read(flow) : Idle(next));
        return new(to.Links, [.. flows]);
    }

    private PlannedFlow Read(HeldFlow flow)
    {
        var tunnels = flow.Tunnels.Where(t => isInstalled[t]).Select(t => new Tunnel(transition.Tunnels[t].Route, _ratesMbps[t]));
        return new(flow.Flow, CarriedMbps(flow), [.. tunnels])
        {
            Reason = CarriedMbps(flow) < flow.HeldMbps * (1 - 1e-6) ? "Its rate is lowered while tunnels are changed." : null,
        };
    }

    private void Serve(HeldFlow[] flows)
    {
        foreach (var flow in flows)
        {
            var hasArrived = flow.Tunnels.All(tunnel => isInstalled[tunnel] || transition.EndMbps[tunnel] == 0);
            Fill(flow, tunnel => (hasArrived ? transition.EndMbps : transition.StartMbps)[tunnel]);
        }

        foreach (var flow in flows)
        {
            Fill(flow, _ => flow.HeldMbps);
        }
    }

    private void Fill(HeldFlow flow, Func<int, double> mostMbps)
    {
        foreach (var tunnel in flow.Tunnels.Where(tunnel => isInstalled[tunnel]).OrderByDescending(RoomMbps))
        {
            var carriedMbps = CarriedMbps(flow);
            var moreMbps = Math.Min(Math.Min(mostMbps(tunnel), RoomMbps(tunnel)), flow.HeldMbps - carriedMbps);
            if (moreMbps > 1e-9 * flow.HeldMbps && (flow.Flow.Splittable || carriedMbps == _ratesMbps[tunnel]))
            {
                _ratesMbps[tunnel] += moreMbps;
                _loads.Add(transition.Tunnels[tunnel], moreMbps);
            }
        }
    }

    private double CarriedMbps(HeldFlow flow) => flow.Tunnels.Sum(tunnel => _ratesMbps[tunnel]);

    private double RoomMbps(int tunnel) => LinkLoads.GaugesOf(transition.Tunnels[tunnel]).Min(gauge =>
        (transition.Links[LinkLoads.LinkOf(gauge)].CapacityMbps * (LinkLoads.IsProtected(gauge) ? 1 - scratch : 1)) - _loads.Mbps[gauge]);
}
