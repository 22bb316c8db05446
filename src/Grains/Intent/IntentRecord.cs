using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

internal sealed class IntentRecord : StoredRecord
{
    /// <summary>Used only while there are drains. A release that knows none then refuses it, and puts no traffic on them.</summary>
    private const int FormatWithDrains = 2;

    public long Version { get; set; }

    /// <summary>The network as native JSON.</summary>
    public string? Network { get; set; }

    public ImmutableArray<Service> Services { get; set; } = [];

    public Policy Policy { get; set; } = new();

    public ImmutableArray<Drain> Drains { get; set; } = [];

    protected override int LatestFormat => FormatWithDrains;

    public static IntentRecord Of(IntentDocument document) => new()
    {
        Format = document.Drains.IsEmpty ? FirstFormat : FormatWithDrains,
        Version = document.Version,
        Network = document.NetworkFile,
        Services = document.Services,
        Policy = document.Policy,
        Drains = document.Drains,
    };

    public IntentDocument ToDocument() => new(Version, Network, Services, Policy) { Drains = Drains };
}
