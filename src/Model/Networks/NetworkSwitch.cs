using System.Net;

namespace SwanOrleans.Model;

/// <summary>An OpenFlow switch. Only the one switch of a site may have the site's name.</summary>
/// <param name="HostPort">The port that faces the site's hosts.</param>
public sealed record NetworkSwitch(string Name, ulong DatapathId, uint HostPort)
{
    /// <summary>How many entries its tables hold, or null for no limit.</summary>
    public int? Rules { get; init; }

    /// <summary>Where the controller dials it, as <c>tcp:HOST:PORT</c>, or null when the switch dials in.</summary>
    public string? Address { get; init; }

    /// <summary>
    /// Null if it splits traffic by select groups. Otherwise a power of two: into how many equal address ranges it cuts each prefix.
    /// </summary>
    public int? Ranges { get; init; }

    /// <summary>Whether a prefix has an address for each of its ranges.</summary>
    public bool CanDivide(IPNetwork prefix) => prefix.PrefixLength + int.Log2(Ranges ?? 1) <= 32;

    /// <summary>
    /// The share of a flow that each bucket takes here. A group skips a bucket whose port is down, while a range stays with its tunnel.
    /// If all are down they count as they stand, which errs on the safe side.
    /// </summary>
    /// <param name="isLive">By a bucket's index, whether its port is up. Null if all are.</param>
    public double[] Shares(IReadOnlyList<ushort> weights, Predicate<int>? isLive = null)
    {
        var total = Math.Max(1, weights.Sum(weight => (double)weight));
        var anyLive = isLive is not null && weights.Where((weight, bucket) => weight > 0 && isLive(bucket)).Any();
        return Ranges is null ? SelectGroup.Shares(weights, anyLive ? isLive : null) : [.. weights.Select(weight => weight / total)];
    }
}
