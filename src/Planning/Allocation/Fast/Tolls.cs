using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// The link costs of the augmented Lagrangian for least latency: latency + max(0, toll + stiffness * excess), in ms, where the excess
/// is the load over its target, less one. Costs follow the loads at once, tolls slowly.
/// </summary>
internal sealed class Tolls
{
    private const double TollGain = 0.5;

    private readonly Routing _routing;
    private readonly double[] _loadMbps;
    private readonly double[] _latencyMs;
    private readonly double[] _perMbps;
    private readonly double[] _tollMs;
    private readonly double _meanLatencyMs;

    /// <param name="tollMs">The first guess, which is then kept current.</param>
    /// <param name="levels">Zero for a link that holds nobody back.</param>
    /// <param name="margin">The part of such a link to aim to leave empty, so that a small overshoot costs nobody any rate.</param>
    public Tolls(Routing routing, double[] tollMs, double[] levels, double margin)
    {
        (_routing, _loadMbps, _latencyMs, _tollMs) = (routing, routing.LoadMbps, routing.Problem.LatencyMs, tollMs);
        _perMbps = new double[tollMs.Length];
        for (var link = 0; link < tollMs.Length; link++)
        {
            _perMbps[link] = routing.PerMbps[link] / (levels[link] > 0 ? 1 : 1 - margin);
            _meanLatencyMs += _latencyMs[link] / tollMs.Length;
        }
    }

    public double StiffnessMs { get; private set; }

    /// <summary>Sets the stiffness, in mean link latencies, and gives the cost of each link.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Stiffen(double stiffness)
    {
        StiffnessMs = stiffness * (_meanLatencyMs > 0 ? _meanLatencyMs : 1);
        var costMs = new double[_tollMs.Length];
        for (var link = 0; link < costMs.Length; link++)
        {
            costMs[link] = _latencyMs[link] + Math.Max(0, Charge(link, 0));
        }

        return costMs;
    }

    /// <summary>What one more Mbps would save by the detour once <paramref name="mbps"/> have taken it, and how fast that falls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double SavingMs, double Slope) Saving(Detour detour, double mbps)
    {
        var (left, leftSlope) = Along(detour.Left, -mbps);
        var (joined, joinedSlope) = Along(detour.Joined, mbps);
        return (left - joined, StiffnessMs * (leftSlope + joinedSlope));
    }

    /// <summary>Raises the toll of each overloaded link, and lowers that of each with room.</summary>
    /// <returns>The largest part of a link's capacity by which it is overloaded, or left empty while it charges a toll.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MoveTolls()
    {
        var worst = 0.0;
        for (var link = 0; link < _tollMs.Length; link++)
        {
            var excess = (_loadMbps[link] * _perMbps[link]) - 1;
            worst = excess > 0 || _tollMs[link] > 0 ? Math.Max(worst, Math.Abs(excess)) : worst;
            _tollMs[link] = Math.Max(0, _tollMs[link] + (TollGain * StiffnessMs * excess));
        }

        return worst;
    }

    public double HighestOverload()
    {
        var highest = 0.0;
        for (var link = 0; link < _tollMs.Length; link++)
        {
            highest = Math.Max(highest, (_loadMbps[link] * _routing.PerMbps[link]) - 1);
        }

        return highest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double CostMs, double PerMbps) Along(ReadOnlySpan<int> links, double addedMbps)
    {
        var (costMs, perMbps) = (0.0, 0.0);
        foreach (var link in links)
        {
            var charge = Charge(link, addedMbps);
            costMs += _latencyMs[link] + double.MaxNative(charge, 0);
            perMbps += charge > 0 ? _perMbps[link] : 0;
        }

        return (costMs, perMbps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Charge(int link, double addedMbps) =>
        _tollMs[link] + (StiffnessMs * (((_loadMbps[link] + addedMbps) * _perMbps[link]) - 1));
}
