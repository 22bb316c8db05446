using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>Turns a flow's split into whole parts, as many as its switch can tell apart.</summary>
public static class SplitRounding
{
    /// <summary>The most slots that Open vSwitch gives a select group.</summary>
    public const int GroupParts = 256;

    /// <summary>Keeps a split that is whole but for arithmetic noise from being rounded down.</summary>
    private const double Noise = 1e-7;

    /// <summary>
    /// A weight for each tunnel, in lowest terms, that allows the highest <see cref="SafeRateMbps"/> (Jefferson's method of
    /// apportionment). A flow that sends nothing is split evenly.
    /// </summary>
    public static ushort[] Weights(ImmutableArray<Tunnel> tunnels, int parts = GroupParts)
    {
        var isIdle = tunnels.All(tunnel => tunnel.RateMbps == 0);
        double[] rates = [.. tunnels.Select(tunnel => isIdle ? 1 : tunnel.RateMbps)];
        var weights = RoundDown(rates, parts);
        for (var left = tunnels.IsEmpty ? 0 : parts - weights.Sum(); left > 0; left--)
        {
            weights[Enumerable.Range(0, rates.Length).MaxBy(tunnel => rates[tunnel] / (weights[tunnel] + 1))]++;
        }

        var divisor = weights.Aggregate(0, GreatestCommonDivisor);
        return [.. weights.Select(weight => (ushort)(weight / divisor))];
    }

    /// <summary>The highest rate at which the rounded split puts on no tunnel more than was planned for it.</summary>
    internal static double SafeRateMbps(ImmutableArray<Tunnel> tunnels, int parts = GroupParts)
    {
        var weights = Weights(tunnels, parts);
        double total = weights.Sum(weight => weight);
        return tunnels.Select((tunnel, index) => weights[index] > 0 ? tunnel.RateMbps * (total / weights[index]) : double.MaxValue)
            .DefaultIfEmpty(0).Min();
    }

    /// <summary>The tunnels that the rounded split or a burst uses, with what each carries when the flow sends at a given rate.</summary>
    public static ImmutableArray<Tunnel> At(ImmutableArray<Tunnel> tunnels, double rateMbps, int parts = GroupParts)
    {
        var weights = Weights(tunnels, parts);
        double total = weights.Sum(weight => weight);
        return [.. tunnels.Index().Where(row => weights[row.Index] > 0 || row.Item.BurstShare > 0)
            .Select(row => row.Item with { RateMbps = rateMbps * (weights[row.Index] / total) })];
    }

    /// <summary>The whole parts that each rate has earned. Fewer are left over than there are rates.</summary>
    internal static int[] RoundDown(double[] rates, int parts)
    {
        var total = rates.Sum();
        return Array.ConvertAll(rates, rate => WholeParts(rate / total, parts));
    }

    internal static int WholeParts(double share, int parts) => (int)((share * parts) + Noise);

    internal static bool IsWhole(double share, int parts) => (share * parts) - WholeParts(share, parts) < Noise;

    private static int GreatestCommonDivisor(int one, int other) => other == 0 ? one : GreatestCommonDivisor(other, one % other);
}
