namespace SwanOrleans.Emulation;

/// <summary>One occasion on which a safety rule did not hold.</summary>
/// <param name="Rule">
/// 1: no congestion. 2: no lost traffic or full table. 3: grants within belief. 4: sending within grants. 5: only the master writes.
/// </param>
public sealed record Breach(int Rule, string Description);
