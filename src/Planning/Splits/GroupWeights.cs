using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>The buckets of a select group that divides traffic exactly as a rounded split says.</summary>
public static class GroupWeights
{
    /// <summary>Open vSwitch gives no group fewer slots.</summary>
    private const int CoarsestTable = 16;

    /// <summary>
    /// Open vSwitch sizes a group's table by its lightest bucket, so that 129 to 127 would get 16 slots and become 1 to 1. A bucket
    /// of weight 1, taken from a tunnel which then has two, makes the table as long as the weights' total.
    /// </summary>
    /// <returns>The same buckets whatever the order of the tunnels, unless that decides their rounding.</returns>
    public static List<(Route Route, ushort Weight)> Of(ImmutableArray<Tunnel> tunnels)
    {
        List<(Route Route, ushort Weight)> buckets =
            [.. tunnels.Select(tunnel => tunnel.Route).Zip(SplitRounding.Weights(tunnels)).Where(bucket => bucket.Second > 0)];
        if (buckets.Sum(bucket => bucket.Weight) > CoarsestTable && buckets.TrueForAll(bucket => bucket.Weight > 1))
        {
            var donor = buckets.Index().MinBy(row => row.Item.Route.ToString(), StringComparer.Ordinal).Index;
            buckets[donor] = buckets[donor] with { Weight = (ushort)(buckets[donor].Weight - 1) };
            buckets.Add((buckets[donor].Route, 1));
        }

        return buckets;
    }
}
