using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>Everything that a round will do, verified.</summary>
/// <param name="Plan">The plan between sites that will be in force.</param>
/// <param name="HeldMbps">For each share of the traffic, its rate while traffic moves.</param>
/// <param name="FinalMbps">For each share of the traffic, its rate afterwards.</param>
/// <param name="PeakLoad">The highest load / capacity that any link can reach, during the update or after it.</param>
internal sealed record RoundPlan(
    Plan Plan, double[] HeldMbps, double[] FinalMbps, IUpdateSchedule Schedule, RuleBook Book, int Steps, double PeakLoad)
{
    /// <summary>The plan as the allocator gave it, before rounding: where the next round starts.</summary>
    public required Plan Allocated { get; init; }

    /// <summary>The tables had no room for the wanted plan beside the old one, so this one goes only part of the way.</summary>
    public required bool IsInterim { get; init; }
}
