using System.Net;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Silo.Security;
using SwanOrleans.Silo.Storage;

namespace SwanOrleans.Silo;

/// <summary>How one server is set up.</summary>
public sealed record ServerOptions
{
    public const string OtlpVariable = "OTEL_EXPORTER_OTLP_ENDPOINT";

    public string Name { get; init; } = "swan";

    /// <summary>Where the HTTP API listens. Port 0 takes a free one.</summary>
    public ImmutableArray<string> Urls { get; init; } = ["http://127.0.0.1:0"];

    /// <summary>The folder of swan.db, or null to keep the records in memory alone.</summary>
    public string? DataFolder { get; init; }

    /// <summary>The storage that the silos of a cluster share, or null for a server that runs alone.</summary>
    public StorageAccount? Storage { get; init; }

    /// <summary>Silos with the same storage and the same cluster id work together.</summary>
    public string ClusterId { get; init; } = "swan";

    /// <summary>The address at which other silos and Orleans clients reach this one.</summary>
    public IPAddress Advertise { get; init; } = IPAddress.Loopback;

    /// <summary>The address to which the silo, gateway and OpenFlow ports are bound.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The port for other silos, or null for a free one.</summary>
    public int? SiloPort { get; init; }

    /// <summary>The port for switches that dial in, or null for a free one.</summary>
    public int? OpenFlowPort { get; init; }

    /// <summary>The port for Orleans clients, or null for a free one.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>False when emulated switches stand in for the network's, so that no real switch is touched at its address.</summary>
    public bool DialsSwitches { get; init; } = true;

    /// <summary>The OpenTelemetry collector, or null to send nothing anywhere.</summary>
    public Uri? Otlp { get; init; }

    public SecurityOptions Security { get; init; } = new();

    public ControlOptions Control { get; init; } = new();

    public FailoverOptions Failover { get; init; } = new();
}
