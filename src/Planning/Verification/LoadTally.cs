using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>The traffic on each link: all of it, and the protected part, which is all but background.</summary>
internal sealed class LoadTally(LinkTable links)
{
    public double[] TotalMbps { get; } = new double[links.Count];

    public double[] ProtectedMbps { get; } = new double[links.Count];

    public double PeakLoad => Peak(TotalMbps);

    public double ProtectedPeakLoad => Peak(ProtectedMbps);

    public void Add(int[] path, TrafficClass trafficClass, double rateMbps)
    {
        foreach (var link in path)
        {
            TotalMbps[link] += rateMbps;
            ProtectedMbps[link] += trafficClass == TrafficClass.Background ? 0 : rateMbps;
        }
    }

    public LoadTally Copy()
    {
        var copy = new LoadTally(links);
        TotalMbps.CopyTo(copy.TotalMbps, 0);
        ProtectedMbps.CopyTo(copy.ProtectedMbps, 0);
        return copy;
    }

    /// <summary>Describes each load above its bound, which is a multiple of the link's capacity.</summary>
    /// <param name="start">Loads that a link may keep even if they are above the bound.</param>
    public IEnumerable<string> Overloads(double totalBound, double protectedBound, LoadTally? start = null) =>
        Enumerable.Range(0, links.Count).Select(link => TotalOverload(link, totalBound, start))
            .Concat(Enumerable.Range(0, links.Count).Select(link => ProtectedOverload(link, protectedBound, start)))
            .OfType<string>();

    /// <summary>Describes one link's load if it is above what an update may put there.</summary>
    public string? Overload(int link, SafetyLimits limits, LoadTally start) =>
        ProtectedOverload(link, limits.ProtectedBound, start) ?? TotalOverload(link, limits.TotalBound, start);

    public bool HasRoom(int link, double totalMbps, double protectedMbps, SafetyLimits limits) =>
        TotalMbps[link] + totalMbps <= links[link].CapacityMbps * limits.TotalBound
        && ProtectedMbps[link] + protectedMbps <= links[link].CapacityMbps * limits.ProtectedBound;

    /// <summary>Load / capacity on one link, or zero if it has no capacity.</summary>
    public (double Total, double Protected) LoadOf(int link) =>
        links[link].CapacityMbps is > 0 and var capacity ? (TotalMbps[link] / capacity, ProtectedMbps[link] / capacity) : (0, 0);

    private string? TotalOverload(int link, double bound, LoadTally? start) =>
        Overload("all traffic", links[link], TotalMbps[link], bound, start?.TotalMbps[link] ?? 0);

    private string? ProtectedOverload(int link, double bound, LoadTally? start) =>
        Overload("interactive and elastic traffic", links[link], ProtectedMbps[link], bound, start?.ProtectedMbps[link] ?? 0);

    private static string? Overload(string traffic, Link link, double loadMbps, double bound, double startMbps)
    {
        var allowed = link.CapacityMbps > 0 ? link.CapacityMbps * bound : 0;
        if (loadMbps <= Math.Max(allowed, startMbps) + (Quantities.Tolerance * Math.Max(link.CapacityMbps, startMbps)))
        {
            return null;
        }

        var limit = startMbps > allowed
            ? $"the {startMbps:0.######} Mbps that already overloaded it"
            : $"its limit of {allowed:0.######} Mbps";
        return $"{traffic} on link {link.Name} comes to {loadMbps:0.######} Mbps, above {limit}";
    }

    private double Peak(double[] loadMbps) =>
        loadMbps.Select((load, i) => links[i].CapacityMbps > 0 ? load / links[i].CapacityMbps : 0).DefaultIfEmpty().Max();
}
