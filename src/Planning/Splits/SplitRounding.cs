using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>Turns a flow's split into the whole-number weights that a switch takes.</summary>
public static class SplitRounding
{
    /// <summary>Fits OpenFlow's 16 bits, and is divisible by every number up to 12, so that even splits are exact.</summary>
    internal const int TotalWeight = 55_440;

    /// <summary>Keeps a split that is whole but for arithmetic noise from being rounded down.</summary>
    private const double Noise = 1e-3;

    /// <summary>A weight for each tunnel, in lowest terms. A flow that sends nothing is split evenly.</summary>
    public static ushort[] Weights(ImmutableArray<Tunnel> tunnels)
    {
        var rateMbps = tunnels.Sum(tunnel => tunnel.RateMbps);
        if (rateMbps == 0)
        {
            return [.. tunnels.Select(_ => (ushort)1)];
        }

        // Round down, and give what is left to the largest tunnel, which it burdens least.
        var weights = tunnels.Select(tunnel => (int)((tunnel.RateMbps / rateMbps * TotalWeight) + Noise)).ToArray();
        weights[Array.IndexOf(weights, weights.Max())] += TotalWeight - weights.Sum();
        var divisor = weights.Aggregate(GreatestCommonDivisor);
        return [.. weights.Select(weight => (ushort)(weight / divisor))];
    }

    /// <summary>The highest rate at which the rounded split puts on no tunnel more than was planned for it.</summary>
    public static double SafeRateMbps(ImmutableArray<Tunnel> tunnels)
    {
        var weights = Weights(tunnels);
        double total = weights.Sum(weight => weight);
        return tunnels.Select((tunnel, index) => weights[index] > 0 ? tunnel.RateMbps * (total / weights[index]) : double.MaxValue)
            .DefaultIfEmpty(0).Min();
    }

    /// <summary>The tunnels that the rounded split uses, with what each carries when the flow sends at a given rate.</summary>
    public static ImmutableArray<Tunnel> At(ImmutableArray<Tunnel> tunnels, double rateMbps)
    {
        var weights = Weights(tunnels);
        double total = weights.Sum(weight => weight);
        return [.. tunnels.Index().Where(row => weights[row.Index] > 0)
            .Select(row => row.Item with { RateMbps = rateMbps * (weights[row.Index] / total) })];
    }

    private static int GreatestCommonDivisor(int one, int other) => other == 0 ? one : GreatestCommonDivisor(other, one % other);
}
