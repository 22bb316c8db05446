namespace SwanOrleans.Model;

/// <summary>
/// The highest load / capacity of any link. It counts the classes down to the lowest in which a flow has a peak, since those below give
/// way to a burst, and all classes if no flow has one.
/// </summary>
/// <param name="Together">How many flows may burst at once.</param>
/// <param name="NormalPeakLoad">With every flow at its rate.</param>
/// <param name="BurstPeakLoad">When the flows that are worst for a link rise to their peaks.</param>
public sealed record BurstLoads(double Together, double NormalPeakLoad, double BurstPeakLoad);
