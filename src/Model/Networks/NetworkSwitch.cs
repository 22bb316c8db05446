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

    /// <summary>The share of a flow that each bucket takes here. A range stays with its tunnel when the port is down.</summary>
    /// <param name="isLive">By a bucket's index, whether its port is up. Null if all are.</param>
    public double[] Shares(IReadOnlyList<ushort> weights, Predicate<int>? isLive = null)
    {
        var total = Math.Max(1, weights.Sum(weight => (double)weight));
        return Ranges is null ? SelectGroup.Shares(weights, isLive) : [.. weights.Select(weight => weight / total)];
    }
}
