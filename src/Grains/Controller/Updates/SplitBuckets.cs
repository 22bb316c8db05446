using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>The weights that a split is sent with, which depend on how its switch divides traffic.</summary>
/// <param name="network">With no capacity on the wires that are down.</param>
internal sealed class SplitBuckets(Network network)
{
    private HashSet<string> Down => field ??= [.. network.Wires.Where(wire => wire.CapacityMbps == 0).Select(wire => wire.Name)];

    /// <summary>Into how many equal parts its switch can divide a flow that enters it.</summary>
    public int PartsOf(Flow flow) => Ingress(flow).Ranges ?? SplitRounding.GroupParts;

    public List<(Route Route, ushort Weight)> Of(SetSplit split) => Ingress(split.Flow).Ranges is { } ranges
        ? [.. split.Tunnels.Select(tunnel => tunnel.Route).Zip(SplitRounding.Weights(split.Tunnels, ranges)).Where(row => row.Second > 0)]
        : GroupWeights.Of(split.Tunnels);

    /// <summary>The shares that the switch will make of those weights.</summary>
    public ImmutableArray<Tunnel> AsForwarded(SetSplit split)
    {
        var buckets = Of(split);
        var shares = Ingress(split.Flow).Shares(buckets.ConvertAll(bucket => bucket.Weight), at => !StartsDown(buckets[at].Route));
        return [.. buckets.Zip(shares, (bucket, share) => new Tunnel(bucket.Route, share))];
    }

    /// <summary>
    /// Whether all of an installed split starts on links that are down. It cannot be moved in parts: its group would skip what is left
    /// there, and send the whole flow to the first new bucket. A switch that splits by ranges skips nothing.
    /// </summary>
    public bool IsCutOff(PlannedFlow part) =>
        Ingress(part.Flow).Ranges is null && !part.Tunnels.IsEmpty && part.Tunnels.All(tunnel => StartsDown(tunnel.Route));

    private bool StartsDown(Route route) => Down.Contains(route.Links[0]);

    private NetworkSwitch Ingress(Flow flow) => network.FindSwitch(flow.Source)!;
}
