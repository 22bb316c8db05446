using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

internal sealed class IntentRecord : StoredRecord
{
    public long Version { get; set; }

    /// <summary>The network as native JSON.</summary>
    public string? Network { get; set; }

    public ImmutableArray<Service> Services { get; set; } = [];

    public Policy Policy { get; set; } = new();
}
