namespace SwanOrleans.Planning.Bursts;

/// <summary>A routing, and what it puts on each link.</summary>
internal sealed class RoutedLoads
{
    private readonly BurstProblem _problem;
    private readonly double[] _normalMbps;
    private readonly double[] _inflatedMbps;
    private readonly double[] _addedMbps;

    public RoutedLoads(BurstProblem problem, double[][] routing)
    {
        (_problem, Routing, _normalMbps, _inflatedMbps) = (problem, routing, [.. problem.HigherMbps], new double[problem.LinkCount]);
        Bursts = Array.ConvertAll(problem.CapacityMbps, _ => new List<(int Flow, double Mbps)>());
        foreach (var (commodity, shares) in problem.Commodities.Zip(routing))
        {
            for (var choice = 0; choice < shares.Length; choice++)
            {
                foreach (var (link, share) in shares[choice] > 0 ? commodity.Choices[choice].Hops : [])
                {
                    Add(commodity, link, shares[choice] * share);
                }
            }
        }

        Array.ForEach(Bursts, bursts => bursts.Sort((one, other) => (other.Mbps, one.Flow).CompareTo((one.Mbps, other.Flow))));
        _addedMbps = Array.ConvertAll(Bursts, bursts => Excesses.SumOfLargest(bursts.Select(burst => burst.Mbps), problem.Together));
        NormalPeak = problem.Links.Select(Normal).DefaultIfEmpty().Max();
        WorstPeak = problem.Links.Select(Worst).DefaultIfEmpty().Max();
        FullestRoom = problem.Links.Select(RoomTaken).DefaultIfEmpty().Max();
    }

    public double[][] Routing { get; }

    /// <summary>For each link, what each flow's burst adds to it, largest first.</summary>
    public List<(int Flow, double Mbps)>[] Bursts { get; }

    public double NormalPeak { get; }

    public double WorstPeak { get; }

    /// <summary>Above 1 if the routing does not fit.</summary>
    public double FullestRoom { get; }

    public double Normal(int link) => _normalMbps[link] / _problem.CapacityMbps[link];

    public double Worst(int link) => (_normalMbps[link] + _addedMbps[link]) / _problem.CapacityMbps[link];

    public double RoomTaken(int link) => _inflatedMbps[link] > 0 ? _inflatedMbps[link] / _problem.RoomMbps[link] : 0;

    /// <summary>A burst up to this size leaves the link's worst case as it is, because larger ones make it up.</summary>
    public double HiddenMbps(int link) => Bursts[link].ElementAtOrDefault((int)Math.Ceiling(_problem.Together) - 1).Mbps;

    private void Add(Commodity commodity, int link, double share)
    {
        _normalMbps[link] += share * commodity.NormalMbps;
        _inflatedMbps[link] += share * commodity.InflatedMbps;
        if (commodity.BurstMbps > 0 && Bursts[link] is var bursts)
        {
            if (bursts.Count == 0 || bursts[^1].Flow != commodity.Flow)
            {
                bursts.Add((commodity.Flow, 0));
            }

            bursts[^1] = (commodity.Flow, bursts[^1].Mbps + (share * commodity.BurstMbps));
        }
    }
}
