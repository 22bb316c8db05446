using SwanOrleans.Model;

namespace SwanOrleans.Planning.Rules;

/// <summary>A route that may get a place in the tables.</summary>
/// <param name="Links">Its links by number, from its pair's entry node.</param>
internal sealed record Candidate(Pair Pair, int[] Links, Charge[] Charges);

/// <summary>A tunnel that a plan would like to have, with the best rank of the flows on it and the traffic of them all.</summary>
internal readonly record struct Wish(Candidate Candidate, int Rank, double Mbps);

/// <summary>A flow that needs its own entries, and a tunnel for each of its pairs.</summary>
/// <param name="Index">Its place in the plan.</param>
internal sealed record Claim(int Index, Flow Flow, Pair[] Pairs, Charge[] Charges)
{
    /// <summary>
    /// The lower, the sooner it gets room. A flow that asks for nothing comes last, unless it is interactive: that traffic never
    /// asks, and is seen only once it has rules.
    /// </summary>
    public int Rank { get; } =
        TrafficClasses.ByPriority.IndexOf(Flow.Class) is > 0 && Flow.DemandMbps == 0
            ? TrafficClasses.ByPriority.Length
            : TrafficClasses.ByPriority.IndexOf(Flow.Class);
}

/// <summary>A node where traffic enters and the site that it goes to. All classes share a pair's tunnels.</summary>
/// <param name="shortest">The routes of the path set, shortest first.</param>
internal sealed class Pair(RuleTables tables, Flow flow, int entry, IEnumerable<Route> shortest, Func<Route, bool>? isForbidden)
{
    private readonly Dictionary<Route, Candidate?> _candidates = [];

    public string Source => flow.Source;

    public int Entry => entry;

    public int Destination { get; } = tables.Graph.NodeOf(flow.Destination);

    /// <summary>Routes beyond the path set that are worth trying, as they are installed.</summary>
    public List<Route> Installed { get; } = [];

    /// <summary>The allowed routes that need no search.</summary>
    public Candidate[] Known => field ??= [.. shortest.Union(Installed).Select(CandidateFor).OfType<Candidate>()];

    /// <returns>Null for a route that is forbidden.</returns>
    public Candidate? CandidateFor(Route route)
    {
        if (!_candidates.TryGetValue(route, out var candidate))
        {
            var isAllowed = isForbidden?.Invoke(route) != true;
            _candidates[route] = candidate = isAllowed ? new(this, tables.LinksOf(route), tables.ChargesOf(route)) : null;
        }

        return candidate;
    }
}
