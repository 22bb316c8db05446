using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A network as a file of any format states it. Null is what the file leaves to a default.</summary>
internal sealed record NetworkDraft(List<SiteDraft> Sites, List<LinkDraft> Links)
{
    public List<RiskGroupDraft> RiskGroups { get; init; } = [];
}

internal sealed record SiteDraft(int Line, string Name, List<SwitchDraft> Switches, List<IPNetwork> Prefixes, Coordinates? Location);

internal sealed record SwitchDraft(int Line, string Name)
{
    public ulong? DatapathId { get; init; }

    public uint HostPort { get; init; } = 1;

    public int? Rules { get; init; }

    public string? Address { get; init; }

    public int? Ranges { get; init; }
}

/// <param name="From">A site or a switch, as is <paramref name="To"/>.</param>
/// <param name="CapacityMbps">Null until <see cref="LinkDefaults"/> has been applied, where the file states none.</param>
internal sealed record LinkDraft(int Line, string From, string To, double? CapacityMbps)
{
    /// <summary>The most that could be installed on a link that has no capacity yet.</summary>
    public double? LargestModuleMbps { get; init; }

    public double? LatencyMs { get; init; }

    public uint? FromPort { get; init; }

    public uint? ToPort { get; init; }

    public bool OneWay { get; init; }
}
