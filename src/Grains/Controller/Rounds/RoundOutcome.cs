using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Controller.TopUps;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>What a finished round leaves for watchers, for top-ups and for operators.</summary>
/// <param name="CountedMbps">What the switches had counted since the survey before, if that gave a rate.</param>
internal sealed record RoundOutcome(RoundSummary Summary, Standing Standing, Situation Situation, ClassRates? CountedMbps);
