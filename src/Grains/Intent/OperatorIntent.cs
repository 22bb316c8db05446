using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Intent;

/// <summary>One version of what the operator has said, read and ready to use.</summary>
public sealed record OperatorIntent(long Version, Network? Network, ImmutableDictionary<string, Service> Services)
{
    internal static OperatorIntent None { get; } = new(0, null, ImmutableDictionary<string, Service>.Empty);

    public Policy Policy { get; init; } = new();

    /// <summary>Oldest first. Each names a link or switch of the network.</summary>
    public ImmutableArray<Drain> Drains { get; init; } = [];

    /// <summary>Null while the controller is to run.</summary>
    public Pause? Pause { get; init; }

    /// <summary>The same as it is stored, with the records of its latest changes.</summary>
    public IntentDocument Document { get; init; } = new(0, null, [], new());

    /// <summary>The first version in which this silo saw this network.</summary>
    internal long NetworkVersion { get; init; }
}
