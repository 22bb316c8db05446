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

    /// <summary>Describes each load above its bound, which is a multiple of the link's capacity.</summary>
    /// <param name="start">Loads that a link may keep even if they are above the bound.</param>
    public IEnumerable<string> Overloads(double totalBound, double protectedBound, LoadTally? start = null) =>
        Overloads("all traffic", TotalMbps, totalBound, start?.TotalMbps)
            .Concat(Overloads("interactive and elastic traffic", ProtectedMbps, protectedBound, start?.ProtectedMbps));

    private IEnumerable<string> Overloads(string traffic, double[] loadMbps, double bound, double[]? startMbps)
    {
        for (var i = 0; i < links.Count; i++)
        {
            var (capacity, before) = (links[i].CapacityMbps, startMbps?[i] ?? 0);
            var allowed = capacity > 0 ? capacity * bound : 0;
            if (loadMbps[i] > Math.Max(allowed, before) + (Quantities.Tolerance * Math.Max(capacity, before)))
            {
                var limit = before > allowed
                    ? $"the {before:0.######} Mbps that already overloaded it"
                    : $"its limit of {allowed:0.######} Mbps";
                yield return $"{traffic} on link {links[i].Name} comes to {loadMbps[i]:0.######} Mbps, above {limit}";
            }
        }
    }

    private double Peak(double[] loadMbps) =>
        loadMbps.Select((load, i) => links[i].CapacityMbps > 0 ? load / links[i].CapacityMbps : 0).DefaultIfEmpty().Max();
}
