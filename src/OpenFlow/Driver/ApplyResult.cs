using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <param name="Table">What the switch holds, read back after the change.</param>
/// <param name="Errors">A sentence for each part of the change that was refused.</param>
public sealed record ApplyResult(SwitchTable Table, ImmutableArray<string> Errors);
