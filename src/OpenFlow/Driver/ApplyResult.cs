using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <param name="Table">What the switch holds, read back after the change.</param>
/// <param name="Errors">A sentence for each part of the change that was refused.</param>
public sealed record ApplyResult(SwitchTable Table, ImmutableArray<string> Errors)
{
    /// <summary>Some of it was refused for want of room in a table.</summary>
    public bool IsFull { get; init; }
}
