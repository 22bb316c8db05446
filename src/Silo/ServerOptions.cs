using SwanOrleans.Grains;

namespace SwanOrleans.Silo;

/// <summary>How one server is set up. It listens on loopback only, and so asks for no token.</summary>
public sealed record ServerOptions
{
    public string Name { get; init; } = "swan";

    /// <summary>Where the HTTP API listens. Port 0 takes a free one.</summary>
    public ImmutableArray<string> Urls { get; init; } = ["http://127.0.0.1:0"];

    /// <summary>The folder for what the operator has said, or null to keep it in memory alone.</summary>
    public string? DataFolder { get; init; }

    /// <summary>The port for Orleans clients, or null for a free one.</summary>
    public int? GatewayPort { get; init; }

    /// <summary>False when emulated switches stand in for the network's, so that no real switch is touched at its address.</summary>
    public bool DialsSwitches { get; init; } = true;

    public ControlOptions Control { get; init; } = new();
}
