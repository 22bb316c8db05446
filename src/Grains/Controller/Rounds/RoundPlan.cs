using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>Everything that a round will do.</summary>
/// <param name="Plan">The plan between sites that will be in force, verified.</param>
/// <param name="FinalMbps">For each share of the traffic, its rate afterwards.</param>
/// <param name="PeakLoad">The highest load / capacity that any link can reach afterwards.</param>
internal sealed record RoundPlan(Plan Plan, double[] FinalMbps, RoundUpdate Update, RuleBook Book, double PeakLoad)
{
    /// <summary>The plan as the allocator gave it, before rounding, and what it was made from: where the next round starts.</summary>
    public required Baseline Allocated { get; init; }

    public required Closure Closure { get; init; }

    public required PinnedTraffic Pinned { get; init; }

    /// <summary>The tables had no room for the wanted plan beside the old one, so this one goes only part of the way.</summary>
    public required bool IsInterim { get; init; }

    /// <summary>Elastic traffic gets less than it will once the round has taken lasting bursts off their burst routes.</summary>
    public required bool IsHeldBack { get; init; }

    /// <summary>The installed splits were within the <see cref="Deadband"/>.</summary>
    public required bool KeepsSplits { get; init; }
}
