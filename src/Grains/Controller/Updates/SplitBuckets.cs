using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>The weights that a split is sent with, which depend on how its switch divides traffic.</summary>
internal sealed class SplitBuckets(Network network)
{
    /// <summary>Into how many equal parts its switch can divide a flow that enters it.</summary>
    public int PartsOf(Flow flow) => Ingress(flow).Ranges ?? SplitRounding.GroupParts;

    public List<(Route Route, ushort Weight)> Of(SetSplit split) => Ingress(split.Flow).Ranges is { } ranges
        ? [.. split.Tunnels.Select(tunnel => tunnel.Route).Zip(SplitRounding.Weights(split.Tunnels, ranges)).Where(row => row.Second > 0)]
        : GroupWeights.Of(split.Tunnels);

    /// <summary>The shares that the switch will make of those weights.</summary>
    public ImmutableArray<Tunnel> AsForwarded(SetSplit split)
    {
        var buckets = Of(split);
        var shares = Ingress(split.Flow).Shares(buckets.ConvertAll(bucket => bucket.Weight));
        return [.. buckets.Zip(shares, (bucket, share) => new Tunnel(bucket.Route, share))];
    }

    private NetworkSwitch Ingress(Flow flow) => network.FindSwitch(flow.Source)!;
}
