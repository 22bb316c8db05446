using SwanOrleans.Planning.Updates.Congestion;

namespace SwanOrleans.Planning.Updates.Staged;

/// <summary>
/// The most that each gauge of <see cref="LinkLoads"/> may read during an update. A link that starts above its bound, as after a
/// failure, may keep that load and never exceed it.
/// </summary>
internal sealed class LinkLimits
{
    // With the noise of plans, this stays below the 1e-6 that the verifier allows.
    private const double SolverNoise = 1e-7;

    private readonly bool[] _isRaised;

    /// <param name="totalBound">For all traffic, as a multiple of capacity.</param>
    /// <param name="protectedBound">The same for interactive and elastic traffic.</param>
    public LinkLimits(Transition transition, double totalBound, double protectedBound)
    {
        var (start, end) = (LinkLoads.Of(transition, transition.StartMbps), LinkLoads.Of(transition, transition.EndMbps));
        Mbps = new double[start.Mbps.Length];
        _isRaised = new bool[Mbps.Length];
        for (var gauge = 0; gauge < Mbps.Length; gauge++)
        {
            var capacityMbps = transition.Links[LinkLoads.LinkOf(gauge)].CapacityMbps;
            var boundMbps = capacityMbps * (LinkLoads.IsProtected(gauge) ? protectedBound : totalBound);
            Mbps[gauge] = Math.Max(boundMbps, start.Mbps[gauge]);
            if (end.Mbps[gauge] <= Mbps[gauge] + (LinkLoads.PlanNoise * Math.Max(capacityMbps, start.Mbps[gauge])))
            {
                Mbps[gauge] = Math.Max(Mbps[gauge], end.Mbps[gauge]);
            }

            _isRaised[gauge] = Mbps[gauge] > boundMbps;
        }
    }

    public double[] Mbps { get; }

    /// <summary>True for the gauges whose limits are one multiple of capacity, and whose peak an update can therefore lower.</summary>
    public bool SharesPeak(int gauge) => !LinkLoads.IsProtected(gauge) && !_isRaised[gauge] && Mbps[gauge] > 0;

    /// <summary>The same limits, with each as a peak of 1.</summary>
    public PeakLimits AsPeak() => new(Mbps, [.. Mbps.Select((limitMbps, gauge) => _isRaised[gauge] || limitMbps == 0)]);

    public int[] ExceededBy(LinkLoads loads) =>
        [.. Enumerable.Range(0, Mbps.Length).Where(gauge => loads.Mbps[gauge] > Mbps[gauge] * (1 + SolverNoise))];
}
