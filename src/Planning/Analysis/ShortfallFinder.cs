using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Says why the flows of one class fall short, from the plan's loads and without allocating again.</summary>
internal sealed class ShortfallFinder(Baseline baseline, ClassRoom room, TableRoom? tables)
{
    private const double Met = 1 - 1e-6;

    private readonly PathSet _paths = baseline.Paths;
    private readonly Dictionary<int, bool[]> _reachedWithRoom = [];

    public static bool IsShort(PlannedFlow planned) => planned.RateMbps < Met * planned.Flow.DemandMbps;

    public FlowShortfall Explain(int flow)
    {
        var planned = baseline.Plan.Flows[flow];
        if (!baseline.HasPath(flow))
        {
            return new(planned, ShortfallCause.NoPath);
        }

        if (planned.Tunnels.IsEmpty)
        {
            return LeastBarred(flow, PathsOf(flow)) is (var path, [_, ..] barring)
                ? new(planned, ShortfallCause.RuleTables) { Links = Bottlenecks(planned, [path]), Tables = [.. barring] }
                : new(planned, ShortfallCause.Other);
        }

        // A flow that is served and still has a reason is held by the controller, whatever room there is.
        var carrying = planned.Tunnels.Where(tunnel => tunnel.RateMbps > 0 || planned.RateMbps == 0).Select(tunnel => tunnel.Route);
        return planned is not { RateMbps: > 0, Reason: not null } && Bottlenecks(planned, carrying) is [_, ..] links
            ? WhyNoDetour(flow) with { Links = links }
            : new(planned, ShortfallCause.Other);
    }

    private ImmutableArray<FullLink> Bottlenecks(PlannedFlow planned, IEnumerable<Route> routes) =>
        [.. routes.SelectMany(route => room.Holding(planned, room.LinksOf(route))).Distinct().Select(link => room[link])];

    private FlowShortfall WhyNoDetour(int flow)
    {
        var held = new FlowShortfall(baseline.Plan.Flows[flow], ShortfallCause.FullLinks);
        int[] open = [.. PathsOf(flow).Where(IsOpen)];
        if (!_paths.Flows[flow].Splittable)
        {
            return open is [] || _paths.PartsOf(flow) > 1 ? held : held with { Cause = ShortfallCause.Unsplittable };
        }

        return open is [] ? HasWayWithRoom(flow) ? held with { Cause = ShortfallCause.PathLimit } : held
            : LeastBarred(flow, open) is (_, [_, ..] barring) ? held with { Cause = ShortfallCause.RuleTables, Tables = [.. barring] }
            : held;
    }

    private (Route Route, string[] Tables)? LeastBarred(int flow, IEnumerable<int> paths) => tables is null ? null : paths
        .Select(path => _paths.RouteOf(path, _paths.Flows[flow].Source))
        .Select(route => (route, Tables: tables.Barring(baseline.Plan.Flows[flow], route)))
        .MinBy(barred => barred.Tables.Length);

    private IEnumerable<int> PathsOf(int flow) => Enumerable.Range(0, _paths.PartsOf(flow))
        .Select(part => _paths.PathsOf(flow, part))
        .SelectMany(run => Enumerable.Range(run.First, run.End - run.First));

    private bool IsOpen(int path)
    {
        foreach (var link in _paths.Table.LinksOf(path))
        {
            if (!room.IsOpen(link))
            {
                return false;
            }
        }

        return true;
    }

    private bool HasWayWithRoom(int flow) => Enumerable.Range(0, _paths.PartsOf(flow)).All(part =>
    {
        var (graph, (source, destination)) = (_paths.Graph, _paths.EndsOf(flow, part));
        if (!_reachedWithRoom.TryGetValue(source, out var reached))
        {
            _reachedWithRoom[source] = reached = Reach.From(graph, source, link => room.IsOpen(link)
                && (tables is null || (tables.HasRoomForTunnel(graph.From[link]) && tables.HasRoomForTunnel(graph.To[link]))));
        }

        return reached[destination];
    });
}
