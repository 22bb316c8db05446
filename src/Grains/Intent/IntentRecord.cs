using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Intent;

internal sealed class IntentRecord : StoredRecord
{
    /// <summary>Used only while there are drains. A release that knows none then refuses it, and puts no traffic on them.</summary>
    private const int FormatWithDrains = 2;

    /// <summary>Likewise only while there are services' prefixes or a policy for bursts, which an earlier release would drop.</summary>
    private const int FormatWithExcess = 3;

    /// <summary>Likewise only while the network has risk groups, which an earlier release cannot read.</summary>
    private const int FormatWithRiskGroups = 4;

    /// <summary>Likewise only while there is a pause, which an earlier release would not obey.</summary>
    private const int FormatWithPause = 5;

    public long Version { get; set; }

    /// <summary>The network as native JSON.</summary>
    public string? Network { get; set; }

    public ImmutableArray<Service> Services { get; set; } = [];

    public Policy Policy { get; set; } = new();

    public ImmutableArray<Drain> Drains { get; set; } = [];

    public Pause? Pause { get; set; }

    /// <summary>They need no format of their own: a release that drops them loses nothing that it should obey.</summary>
    public ImmutableArray<Change> Changes { get; set; } = [];

    protected override int LatestFormat => FormatWithPause;

    public static IntentRecord Of(IntentDocument document) => new()
    {
        Format = FormatOf(document),
        Version = document.Version,
        Network = document.NetworkFile,
        Services = document.Services,
        Policy = document.Policy,
        Drains = document.Drains,
        Pause = document.Pause,
        Changes = document.Changes,
    };

    public IntentDocument ToDocument() => new(Version, Network, Services, Policy) { Drains = Drains, Pause = Pause, Changes = Changes };

    private static int FormatOf(IntentDocument document) =>
        document.Pause is not null ? FormatWithPause
        : document.NetworkFile is { } network && RiskGroups.AreIn(network) ? FormatWithRiskGroups
        : document.Services.Any(service => service.Prefixes is not null) || document.Policy is not { Bursts: null, BurstPenalty: null }
            ? FormatWithExcess
        : document.Drains.IsEmpty ? FirstFormat
        : FormatWithDrains;
}
