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
        var (rates, shares, used) = (allocation.Rates, allocation.BurstShares, 0);
        for (var candidate = first; candidate < end; candidate++)
        {
            used += rates[candidate] > 0 || shares?[candidate] > 0 ? 1 : 0;
        }

        if (used == 0)
        {
            return Unserved(paths, routes, member, allocation);
        }

        var (tunnels, rateMbps) = (new Tunnel[used], 0.0);
        for (var (candidate, next) = (first, 0); next < used; candidate++)
        {
            if (rates[candidate] > 0 || shares?[candidate] > 0)
            {
                tunnels[next++] = new(routes.RouteOf(problem.PathOfCandidate[candidate], flow.Source), rates[candidate])
                {
                    BurstShare = shares?[candidate] ?? 0,
                };
                rateMbps += rates[candidate];
            }
        }

        // The routers of an expanded site split even an unsplittable flow over its switches.
        var listed = member.Parts > 1 ? flow with { Splittable = true } : flow;
        return new(listed, Math.Min(rateMbps, flow.DemandMbps), ImmutableCollectionsMarshal.AsImmutableArray(tunnels))
        {
            Reason = rateMbps > 0 ? null : NoCapacity(flow),
        };
    }

    private static PlannedFlow Unserved(PathSet paths, RouteBook routes, ClassMember member, ClassAllocation allocation)
    {
        var flow = paths.Flows[member.Flow];
        var idle = ImmutableArray.CreateBuilder<Tunnel>(member.Parts);
        string? reason = null;
        for (var part = 0; part < member.Parts; part++)
        {
            if (allocation is { InflatedMbps: { } inflated, Problem: var problem } && problem.RateOf(inflated, member.First + part) > 0)
            {
                // It asks for nothing, so it waits where its margin has room.
                idle.Add(new(routes.RouteOf(problem.PathOfCandidate[problem.HeaviestOf(inflated, member.First + part)], flow.Source), 0));
                continue;
            }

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

        return new(flow, 0, idle.DrainToImmutable()) { Reason = reason ?? NoCapacity(flow) };
    }

    private static string? NoCapacity(Flow flow) =>
        flow.DemandMbps > 0 ? $"No capacity is left for {flow.Class.Name()} traffic on its paths." : null;
}
