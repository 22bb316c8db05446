using System.Numerics;

namespace SwanOrleans.Model;

/// <summary>What Open vSwitch makes of a select group's weights. Verifier and emulator go by it; the planners do not.</summary>
public static class SelectGroup
{
    private const int FewestSlots = 16;
    private const int MostSlots = 256;

    /// <summary>The share of the traffic that each bucket takes. With no live bucket of any weight, all are zero.</summary>
    /// <param name="isLive">By a bucket's index. Null if all are.</param>
    public static double[] Shares(IReadOnlyList<ushort> weights, Predicate<int>? isLive = null)
    {
        int[] live = [.. Enumerable.Range(0, weights.Count).Where(bucket => weights[bucket] > 0 && isLive?.Invoke(bucket) != false)];
        var shares = new double[weights.Count];
        if (live.Length < 2)
        {
            Array.ForEach(live, bucket => shares[bucket] = 1);
            return shares;
        }

        // The table is only as fine as it must be to give the lightest bucket a slot.
        var needed = Math.Ceiling(weights.Sum(weight => (double)weight) / weights.Where(weight => weight > 0).Min());
        if (needed > MostSlots)
        {
            DrawLots(weights, live, shares);
            return shares;
        }

        var slots = Slots(weights, Math.Max(FewestSlots, (int)BitOperations.RoundUpToPowerOf2((uint)needed)));
        for (var slot = 0; slot < slots.Length; slot++)
        {
            // A dead bucket's slot goes to the next live one in the table, not to all in proportion.
            var taken = slot;
            while (!live.Contains(slots[taken % slots.Length]) && taken < slot + slots.Length)
            {
                taken++;
            }

            shares[slots[taken % slots.Length]] += taken < slot + slots.Length ? 1.0 / slots.Length : 0;
        }

        return shares;
    }

    /// <summary>Webster's method of apportionment. The first bucket wins a tie.</summary>
    private static int[] Slots(IReadOnlyList<ushort> weights, int count)
    {
        var (slots, won) = (new int[count], new int[weights.Count]);
        for (var slot = 0; slot < count; slot++)
        {
            var best = 0;
            for (var bucket = 1; bucket < won.Length; bucket++)
            {
                best = weights[bucket] * ((2 * won[best]) + 1) > weights[best] * ((2 * won[bucket]) + 1) ? bucket : best;
            }

            won[slots[slot] = best]++;
        }

        return slots;
    }

    /// <summary>Without a table, each bucket draws a number up to its weight and the highest wins. That favours the heavy.</summary>
    private static void DrawLots(IReadOnlyList<ushort> weights, int[] live, double[] shares)
    {
        int[] rising = [.. live.OrderBy(bucket => weights[bucket])];
        var (below, share) = (0.0, 0.0);
        for (var rank = 0; rank < rising.Length; rank++)
        {
            // If the highest draw lies between two weights, each bucket that can reach it is as likely to have made it.
            var (rivals, weight) = (rising[rank..], weights[rising[rank]]);
            share += (AllBelow(weight, rivals) - AllBelow(below, rivals)) / rivals.Length;
            (shares[rising[rank]], below) = (share, weight);
        }

        double AllBelow(double limit, int[] rivals) => rivals.Aggregate(1.0, (chance, bucket) => chance * limit / weights[bucket]);
    }
}
