using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Rules;

/// <summary>The flows that have any path, by pair, and the tunnels that a plan gives them.</summary>
internal sealed class Claims
{
    // Orders the tunnels that are there for bursts alone, behind those that carry traffic all the time.
    private const double BurstWorth = 1e-3;

    private readonly RuleTables _tables;
    private readonly Dictionary<(int Entry, int Destination), Pair> _pairs = [];

    /// <param name="plan">A plan for the paths' flows, made without regard to the tables.</param>
    public Claims(PathSet paths, RuleTables tables, Plan plan, Func<Route, bool>? isForbidden)
    {
        _tables = tables;
        var claims = new List<Claim>();
        foreach (var (index, flow) in paths.Flows.Index().Where(flow => !plan.Flows[flow.Index].Tunnels.IsEmpty))
        {
            Pair[] pairs = [.. Enumerable.Range(0, paths.PartsOf(index)).Select(part => PairOf(index, part)).OfType<Pair>()];
            claims.Add(new(index, flow, pairs, tables.ChargesOf(flow, pairs.Select(pair => pair.Entry))));
        }

        claims.RemoveAll(claim => claim.Pairs.Length == 0);
        All = [.. claims.OrderBy(claim => claim.Rank).ThenByDescending(claim => claim.Flow.DemandMbps)];
        foreach (var route in tables.InstalledRoutes.Where(tables.IsLive).OrderBy(route => route.ToString(), StringComparer.Ordinal))
        {
            Find(route)?.Installed.Add(route);
        }

        Pair? PairOf(int index, int part)
        {
            var (flow, (first, end)) = (paths.Flows[index], paths.PathsOf(index, part));
            var routes = Enumerable.Range(first, end - first).Select(path => paths.RouteOf(path, flow.Source));
            if (first == end || (isForbidden is not null && routes.All(isForbidden)))
            {
                return null;
            }

            var key = (Entry: tables.Graph.From[paths.Table.LinksOf(first)[0]], tables.Graph.NodeOf(flow.Destination));
            return _pairs.GetValueOrDefault(key) ?? (_pairs[key] = new(tables, flow, key.Entry, routes, isForbidden));
        }
    }

    /// <summary>In the order in which they get room.</summary>
    public Claim[] All { get; }

    /// <summary>Whether a flow of an earlier plan can still be served by just the tunnels that it had.</summary>
    public bool CanKeep(Claim claim, PlannedFlow earlier)
    {
        Candidate?[] candidates = [.. earlier.Tunnels.Select(tunnel => CandidateFor(tunnel.Route))];
        return !candidates.Contains(null) && candidates.Select(candidate => candidate!.Pair).ToHashSet().SetEquals(claim.Pairs);
    }

    /// <summary>The tunnels that the claims have in a plan, most important first.</summary>
    public Wish[] Wishes(Func<Claim, PlannedFlow> planned) =>
    [
        .. All.Select(claim => (claim.Rank, Planned: planned(claim)))
            .SelectMany(flow => flow.Planned.Tunnels, (flow, tunnel) => (
                Candidate: CandidateFor(tunnel.Route),
                flow.Rank,
                Mbps: tunnel.RateMbps + (BurstWorth * tunnel.BurstShare * flow.Planned.BurstMbps)))
            .Where(use => use.Candidate is not null)
            .GroupBy(use => use.Candidate!)
            .Select(uses => new Wish(uses.Key, uses.Min(use => use.Rank), uses.Sum(use => use.Mbps)))
            .OrderBy(wish => wish.Rank).ThenByDescending(wish => wish.Mbps),
    ];

    private Candidate? CandidateFor(Route route) => _tables.IsLive(route) ? Find(route)?.CandidateFor(route) : null;

    /// <summary>A route from an earlier plan is only as good as its file, so it must prove to be a path of this view.</summary>
    private Pair? Find(Route route)
    {
        var (graph, links) = (_tables.Graph, _tables.LinksOf(route));
        var isPath = links.Length > 0
            && links.Zip(links.Skip(1)).All(hop => graph.To[hop.First] == graph.From[hop.Second]
                && graph.MayCross(graph.To[hop.First], graph.To[links[^1]]))
            && links.Select(link => graph.To[link]).Append(graph.From[links[0]]).Distinct().Count() == links.Length + 1;
        var pair = isPath ? _pairs.GetValueOrDefault((graph.From[links[0]], graph.To[links[^1]])) : null;
        return pair is not null && _tables.RouteOf(pair.Source, links).Equals(route) ? pair : null;
    }
}
