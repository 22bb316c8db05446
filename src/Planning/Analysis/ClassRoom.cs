using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Analysis;

/// <summary>What a plan leaves of each link for one class, and which links hold back a flow of that class.</summary>
internal sealed class ClassRoom
{
    // A link is full if the class could grow there by no more than this part. Rounded splits leave up to the larger of the two.
    private const double Full = 1e-3;
    private const double NearlyFull = 0.02;

    // What a solver leaves of a link that higher classes fill, as a part of its capacity.
    private const double Dust = 1e-6;

    private const double SameLevel = 1.02;

    private readonly PathGraph _graph;
    private readonly bool _isFair;
    private readonly FullLink[] _uses;
    private readonly double[] _roomMbps;

    /// <summary>For each link, the highest rate per unit of weight among the class's flows that cross it.</summary>
    private readonly double[] _levels;

    public ClassRoom(Baseline baseline, TrafficClass trafficClass)
    {
        var (plan, options) = (baseline.Plan, baseline.Options);
        (_graph, _isFair) = (baseline.Paths.Graph, options.Allocator is "fast" or "exact");
        _levels = new double[_graph.Links.Length];
        var (ownMbps, higherMbps) = (new double[_levels.Length], new double[_levels.Length]);
        foreach (var planned in plan.Flows.Where(planned => planned.Flow.Class <= trafficClass))
        {
            var (loads, level) = planned.Flow.Class == trafficClass ? (ownMbps, LevelOf(planned)) : (higherMbps, 0);
            foreach (var tunnel in planned.Tunnels)
            {
                foreach (var link in tunnel.RateMbps > 0 ? LinksOf(tunnel.Route) : [])
                {
                    loads[link] += tunnel.RateMbps;
                    _levels[link] = Math.Max(_levels[link], level);
                }
            }
        }

        var scratch = trafficClass == TrafficClass.Background ? 0 : options.Scratch;
        var headroomMbps = trafficClass == TrafficClass.Elastic ? BurstHeadroom.Of(plan, options.Bursts) : null;
        _uses = [.. _graph.Links.Select((link, at) => new FullLink(
            link,
            trafficClass,
            ownMbps[at],
            higherMbps[at],
            scratch * link.CapacityMbps,
            headroomMbps?.GetValueOrDefault(link.Name) ?? 0))];
        _roomMbps = Array.ConvertAll(
            _uses, use => use.Link.CapacityMbps - use.ScratchMbps - use.HeadroomMbps - use.HigherClassesMbps - use.ClassMbps);
    }

    public FullLink this[int link] => _uses[link];

    public int[] LinksOf(Route route)
    {
        var links = new int[route.Links.Length];
        for (var hop = 0; hop < links.Length; hop++)
        {
            links[hop] = _graph.TryFindLiveLink(route.Links[hop], out var link)
                ? link
                : throw new ArgumentException($"The plan uses link {route.Links[hop]}, which is not up.", nameof(route));
        }

        return links;
    }

    public bool IsOpen(int link) => !IsFull(link, NearlyFull);

    /// <summary>
    /// The bottlenecks of a flow on one path. A full link on which some flow has more for its weight is none: were the others
    /// upgraded, max-min fairness would take from that flow.
    /// </summary>
    public int[] Holding(PlannedFlow planned, int[] path)
    {
        var full = Array.FindAll(path, link => IsFull(link, Full)) is [_, ..] tight ? tight : Array.FindAll(path, link => !IsOpen(link));
        if (!_isFair || full.Length < 2)
        {
            return full;
        }

        var highest = SameLevel * Math.Max(LevelOf(planned), full.Min(link => _levels[link]));
        return Array.FindAll(full, link => _levels[link] <= highest);
    }

    private static double LevelOf(PlannedFlow planned) => planned.RateMbps / planned.Flow.Weight;

    private bool IsFull(int link, double slack) =>
        _roomMbps[link] <= (slack * _uses[link].ClassMbps) + (Dust * _uses[link].Link.CapacityMbps);
}
