using SwanOrleans.Contracts;

namespace SwanOrleans.Cli.Remote;

/// <summary>The answer of <c>GET /api/v1/status</c>.</summary>
internal sealed record ClusterStatus(
    ClusterStatus.Office Controller,
    ClusterStatus.Deputy Standby,
    long Round,
    ImmutableArray<ClusterStatus.Member> Silos,
    Pause? Pause = null,
    bool Shadow = false)
{
    internal sealed record Office(string? Silo, long Epoch, string State);

    internal sealed record Deputy(string? Silo);

    internal sealed record Member(string Name, string Address, bool Answering);
}
