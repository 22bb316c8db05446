using SwanOrleans.Model;

namespace SwanOrleans.Contracts;

/// <summary>A finished round, as the history keeps it.</summary>
/// <param name="Time">When it ended.</param>
/// <param name="CountedMbps">What the switches counted between the survey before and this round's. Null if that was too short.</param>
/// <param name="PeakLoad">The highest load / capacity that any link could reach, in the update or after it.</param>
/// <param name="Steps">The most times that any one flow moved.</param>
/// <param name="Operations">How many were sent to switches.</param>
[GenerateSerializer, Immutable, Alias("swan.round-report")]
public sealed record RoundReport(
    long Number,
    DateTimeOffset Time,
    RoundCause Cause,
    ClassRates DemandMbps,
    ClassRates CarriedMbps,
    ClassRates? CountedMbps,
    double PeakLoad,
    int Steps,
    int Operations,
    double ElapsedMs);
