using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Stability;

/// <summary>
/// Recognizes a plan that was made from the very same inputs, so that it can stand: an iterative allocator that started from it
/// would move a little. One half covers the inputs, and the other the plan, which may have been edited since.
/// </summary>
internal sealed class Fingerprint(PathSet paths, PlanningOptions options, AllocationRequest request)
{
    private readonly string _inputs = OfInputs(paths, options, request);

    /// <summary>
    /// The previous plan, if it is the untouched answer to these inputs. A fingerprint can be forged, so the plan gets today's links and
    /// must list today's flows: the caller, who verifies every plan, then judges it by the real capacities and demands.
    /// </summary>
    public Plan? Standing() =>
        request.Installed is null
        && request.Previous is { Fingerprint: { } print } previous
        && print.StartsWith(_inputs, StringComparison.Ordinal)
        && print == _inputs + OfPlan(previous)
        && previous.Flows.Select(planned => Asked(planned.Flow)).SequenceEqual(paths.Flows.Select(Asked))
            ? previous with { Links = paths.View.Links, Timing = null }
            : null;

    /// <summary>A plan that was hurried, or made to fit beside another, gets none, so that the next round improves on it.</summary>
    public Plan Mark(Plan plan) =>
        plan with { Fingerprint = request.Hurry.IsCancellationRequested || request.Installed is not null ? null : _inputs + OfPlan(plan) };

    private static (FlowKey Key, double DemandMbps, double? PeakMbps, double MarginMbps) Asked(Flow flow) =>
        (flow.Key, flow.DemandMbps, flow.PeakMbps, flow.MarginMbps);

    private static string OfInputs(PathSet paths, PlanningOptions options, AllocationRequest request)
    {
        var (costs, isForbidden) = (request.Costs, request.IsForbidden);
        var digest = default(Digest);
        digest.Add(options.ToString());
        digest.Add(paths.PathsPerPair);
        digest.Add($"{costs.PerTunnelStart} {costs.PerLabel} {costs.CountsSwitches}");
        foreach (var device in paths.View.Network.Switches)
        {
            digest.Add(device.Name);
            digest.Add(device.Rules ?? -1);
            if ((options.Rules ?? device.Rules) is not null)
            {
                digest.Add(costs.Reserved.GetValueOrDefault(device.Name));
            }

            digest.Add(costs.PerFlow(paths.View.Network.SiteOf(device.Name).Name));
            if (device.Ranges is { } ranges)
            {
                digest.Add(ranges);
            }
        }

        foreach (var link in paths.View.Links)
        {
            digest.Add(link.Name);
            digest.Add(link.CapacityMbps);
            digest.Add(link.LatencyMs);
        }

        foreach (var node in paths.View.EndsOnly)
        {
            digest.Add(node);
        }

        for (var flow = 0; flow < paths.Flows.Length; flow++)
        {
            Add(ref digest, paths.Flows[flow]);
            for (var part = 0; isForbidden is not null && part < paths.PartsOf(flow); part++)
            {
                for (var (path, end) = paths.PathsOf(flow, part); path < end; path++)
                {
                    if (paths.RouteOf(path, paths.Flows[flow].Source) is var route && isForbidden(route))
                    {
                        Add(ref digest, route);
                    }
                }
            }
        }

        return digest.ToString();
    }

    private static void Add(ref Digest digest, Flow flow)
    {
        digest.Add(flow.Name);
        digest.Add(flow.Source);
        digest.Add(flow.Destination);
        digest.Add((2 * (int)flow.Class) + (flow.Splittable ? 1 : 0));
        digest.Add(flow.DemandMbps);
        digest.Add(flow.Weight);
        digest.Add(flow.PeakMbps ?? -1);
        digest.Add(flow.MarginMbps);
    }

    private static void Add(ref Digest digest, Route route)
    {
        foreach (var link in route.Links)
        {
            digest.Add(link);
        }
    }

    // A plan may list tunnels that are not among the shortest paths, so whether its own are forbidden is part of it.
    private string OfPlan(Plan plan)
    {
        var digest = default(Digest);
        digest.Add(plan.Bursts?.ToString());
        foreach (var planned in plan.Flows)
        {
            Add(ref digest, planned.Flow);
            digest.Add(planned.RateMbps);
            digest.Add(planned.Reason);
            foreach (var tunnel in planned.Tunnels)
            {
                Add(ref digest, tunnel.Route);
                digest.Add(tunnel.RateMbps);
                digest.Add(tunnel.BurstShare);
                digest.Add(request.IsForbidden?.Invoke(tunnel.Route) == true ? 1 : 0);
            }
        }

        return digest.ToString();
    }
}
