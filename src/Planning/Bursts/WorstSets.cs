namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// For each link, the flows that may be among the bursts that are worst for it. DUCE's program has a row for every link and flow, but
/// nearly all of them are slack. Here a flow is taken to be outside the set, or surely inside, until a routing shows otherwise; only then
/// is it <em>contested</em>, and has a row. A wrong guess can only understate a load, so a routing that belies none is optimal.
/// </summary>
internal sealed class WorstSets
{
    // The last few places of a set are contested from the start.
    private const int OpenPlaces = 4;

    private readonly double _together;
    private readonly bool _allBurst;
    private readonly HashSet<int>[] _sure;

    public WorstSets(BurstProblem problem, RoutedLoads start)
    {
        _together = problem.Together;
        _allBurst = _together >= problem.Commodities.Where(commodity => commodity.BurstMbps > 0).DistinctBy(burst => burst.Flow).Count();
        _sure = Array.ConvertAll(start.Bursts, bursts => bursts.Take((int)_together - OpenPlaces).Select(burst => burst.Flow).ToHashSet());
        Contested = Array.ConvertAll(start.Bursts, _ => new SortedSet<int>());
        Array.ForEach(problem.Links, link => Learn(link, start));
    }

    public SortedSet<int>[] Contested { get; }

    public bool IsSure(int link, int flow) => _allBurst || _sure[link].Contains(flow);

    /// <summary>How many of the contested flows burst.</summary>
    public double PlacesLeft(int link) => _together - _sure[link].Count;

    /// <summary>Prepares for a burst that may come to a link.</summary>
    public bool Expect(int link, int flow) => _together > 0 && !IsSure(link, flow) && Contested[link].Add(flow);

    /// <returns>False if the link's set already gave the routing its true load.</returns>
    public bool Learn(int link, RoutedLoads loads)
    {
        var largest = loads.Bursts[link].Select(burst => burst.Flow);
        var changed = false;
        foreach (var flow in largest.Take((int)Math.Ceiling(_together)))
        {
            changed |= Expect(link, flow);
        }

        foreach (var flow in _sure[link].Except(largest.Take((int)_together)).ToArray())
        {
            _sure[link].Remove(flow);
            changed |= Expect(link, flow);
        }

        return changed;
    }
}
