using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

/// <summary>Follows the controller from within its silo. The round waits for each call, so keep them short.</summary>
public interface IRoundWatcher
{
    /// <summary>
    /// The most that each flow may be sending, as the controller now believes; for interactive traffic, the estimate.
    /// A rise is told before any broker hears of it, and a fall only after the hosts have come down.
    /// </summary>
    void Believes(IReadOnlyDictionary<FlowKey, double> ratesMbps);

    /// <summary>The bounds of safety rule 1 for the update that is about to start.</summary>
    /// <param name="maxLoad">The bound on load / capacity of a method that has its own.</param>
    void Holds(double scratch, double? maxLoad);

    void RoundFinished(RoundSummary summary);
}

/// <param name="Steps">The most times that any one flow moved.</param>
/// <param name="PeakLoad">The highest load / capacity that any link could reach, in the update or after it.</param>
/// <param name="Elapsed">From the start of the round until every broker had its new rates.</param>
public sealed record RoundSummary(long Number, RoundCause Cause, Plan Plan, int Steps, int Operations, double PeakLoad, TimeSpan Elapsed);
