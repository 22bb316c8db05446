using System.Runtime.InteropServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Merges the parts of a flow into its entry in the plan, and says why if it gets nothing.</summary>
internal static class PlannedFlows
{
    public static PlannedFlow Describe(PathSet paths, RouteBook routes, ClassMember member, ClassAllocation allocation)
    {
        var (flow, problem) = (paths.Flows[member.Flow], allocation.Problem);
        var (first, end) = (problem.FirstCandidate[member.First], problem.FirstCandidate[member.End]);
        var (rates, used) = (allocation.Rates, 0);
        for (var candidate = first; candidate < end; candidate++)
        {
            used += rates[candidate] > 0 ? 1 : 0;
        }

        if (used == 0)
        {
            return Unserved(paths, routes, member);
        }

        var (tunnels, rateMbps) = (new Tunnel[used], 0.0);
        for (var (candidate, next) = (first, 0); next < used; candidate++)
        {
            if (rates[candidate] > 0)
            {
                tunnels[next++] = new(routes.RouteOf(problem.PathOfCandidate[candidate], flow.Source), rates[candidate]);
                rateMbps += rates[candidate];
            }
        }

        // The routers of an expanded site split even an unsplittable flow over its switches.
        var listed = member.Parts > 1 ? flow with { Splittable = true } : flow;
        return new(listed, Math.Min(rateMbps, flow.DemandMbps), ImmutableCollectionsMarshal.AsImmutableArray(tunnels));
    }

    private static PlannedFlow Unserved(PathSet paths, RouteBook routes, ClassMember member)
    {
        var flow = paths.Flows[member.Flow];
        var idle = ImmutableArray.CreateBuilder<Tunnel>(member.Parts);
        string? reason = null;
        for (var part = 0; part < member.Parts; part++)
        {
            var (first, end) = paths.PathsOf(member.Flow, part);
            var shortest = first;
            while (shortest < end && !routes.IsAllowed(shortest, flow.Source))
            {
                shortest++;
            }

            if (shortest < end)
            {
                idle.Add(new(routes.RouteOf(shortest, flow.Source), 0));
                continue;
            }

            var start = member.Parts == 1 ? flow.Source : $"{flow.Source} (switch {paths.View.IngressSwitches(flow.Source)[part]})";
            reason ??= first == end
                ? $"There is no path from {start} to {flow.Destination}."
                : $"Every path from {start} to {flow.Destination} is forbidden.";
        }

        reason ??= flow.DemandMbps > 0 ? $"No capacity is left for {flow.Class.Name()} traffic on its paths." : null;
        return new(flow, 0, idle.DrainToImmutable()) { Reason = reason };
    }
}
