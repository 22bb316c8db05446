using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>A round's way from the tables to its plan: rates and rules, in one schedule.</summary>
/// <param name="Gate">Passes each operation of the schedule before it is sent.</param>
/// <param name="MaxLoad">The bound on load / capacity of a method that has its own.</param>
internal sealed record RoundUpdate(UpdateEnds Ends, IUpdateSchedule Schedule, OperationGate Gate, double? MaxLoad);
