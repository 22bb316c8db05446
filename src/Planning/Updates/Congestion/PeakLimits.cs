namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>
/// What an update is scored by. Most gauges of <see cref="LinkLoads"/> share the peak. One that starts overloaded, as after a
/// failure, has a hard limit instead, so that it neither gets worse nor hides the peak of the others.
/// </summary>
/// <param name="Mbps">By gauge, its hard limit or the load that counts as a peak of 1. Infinite where it does not count.</param>
internal sealed record PeakLimits(double[] Mbps, bool[] IsHard)
{
    /// <summary>The score of a load above a hard limit is at least this, which is worse than any peak.</summary>
    public const double Breach = 1e9;

    public const double Noise = 1e-7;

    /// <summary>The peak is load / capacity, of all classes together.</summary>
    /// <param name="protectedBound">What interactive and elastic traffic may rise to on an overloaded link, as a share of it.</param>
    public static PeakLimits OfCapacity(Transition transition, double protectedBound = 1)
    {
        var start = LinkLoads.Of(transition, transition.StartMbps).Mbps;
        var limits = new PeakLimits(new double[start.Length], new bool[start.Length]);
        for (var link = 0; link < transition.Links.Length; link++)
        {
            var capacityMbps = transition.Links[link].CapacityMbps;
            var (total, part) = (LinkLoads.TotalGauge(link), LinkLoads.ProtectedGauge(link));
            var isOverloaded = capacityMbps == 0 || start[total] > capacityMbps * (1 + LinkLoads.PlanNoise);
            limits.IsHard[total] = limits.IsHard[part] = isOverloaded;
            limits.Mbps[total] = isOverloaded ? start[total] : capacityMbps;
            limits.Mbps[part] = isOverloaded ? Math.Max(start[part], capacityMbps * protectedBound) : double.PositiveInfinity;
        }

        return limits;
    }

    /// <summary>The highest peak that counts as within <paramref name="bound"/>.</summary>
    public static double Allowing(double bound) => bound + LinkLoads.PlanNoise;

    public double Score(int gauge, double loadMbps) =>
        !IsHard[gauge] ? loadMbps / Mbps[gauge]
        : loadMbps > (Mbps[gauge] * (1 + Noise)) + 1e-12 ? Breach + loadMbps - Mbps[gauge]
        : 0;

    public double Peak(LinkLoads loads) => loads.Mbps.Select((loadMbps, gauge) => Score(gauge, loadMbps)).DefaultIfEmpty().Max();

    public int[] Above(double peak, LinkLoads loads) =>
        [.. Enumerable.Range(0, Mbps.Length).Where(gauge => Score(gauge, loads.Mbps[gauge]) > peak + Noise)];

    /// <summary>The gauges that are above their hard limits.</summary>
    public int[] Breached(LinkLoads loads) => Above(Breach / 2, loads);
}
