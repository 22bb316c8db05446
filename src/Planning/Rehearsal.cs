using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning;

/// <summary>Plans a small, overloaded ring with chords, cold, after a failure and once more, so that the code is compiled.</summary>
internal static class Rehearsal
{
    private const int Sites = 6;

    public static void Run(Planner planner, PlanningOptions options, CancellationToken cancellationToken)
    {
        var (sites, wires, flows) = (new List<Site>(), new List<Wire>(), new List<Flow>());
        for (var near = 0; near < Sites; near++)
        {
            sites.Add(new($"{near}", [new($"{near}", (ulong)near + 1, 1)], []));
            for (var far = 0; far < Sites; far++)
            {
                if (Math.Abs(near - far) is 1 or Sites / 2 or Sites - 1)
                {
                    var (capacityMbps, latencyMs) = (100 * (1 + (near * far % 4)), 1 + near + far);
                    wires.Add(new($"{near}>{far}", $"{near}", (uint)far + 2, $"{far}", (uint)near + 2, capacityMbps, latencyMs));
                }

                if (near != far)
                {
                    var key = new FlowKey($"{near}", $"{far}", near == 0 ? TrafficClass.Elastic : TrafficClass.Background);
                    flows.Add(new(key, 10 + (60 * far)) { PeakMbps = near == 0 ? 400 : null });
                }
            }
        }

        var network = new Network(sites, wires);
        var paths = planner.FindPaths(SiteView.Of(network), flows, options, cancellationToken);
        var request = new AllocationRequest { Progress = new Progress<double>() };
        request = request with { Previous = planner.Allocate(paths, options, request, cancellationToken) };
        var failed = SiteView.Of(network.WithCapacities(wire => wire == wires[0] ? 0 : wire.CapacityMbps));
        paths = planner.FindPaths(failed, flows, options, paths, cancellationToken);
        request = request with { Previous = planner.Allocate(paths, options, request, cancellationToken) };
        planner.Allocate(paths, options, request, cancellationToken);
    }
}
