using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Controller;

internal sealed class ControllerRecord : StoredRecord
{
    public long Epoch { get; set; }

    /// <summary>The brokers that may hold an allocation. Whoever takes over must ask each of them.</summary>
    public ImmutableArray<BrokerId> Roster { get; set; } = [];
}
