namespace SwanOrleans.Simulation.Engine;

/// <summary>What became of a timeline's traffic, under one method and at one scale.</summary>
/// <param name="CarriedMegabits">By flow.</param>
/// <param name="DroppedMegabits">The interactive traffic that was lost.</param>
/// <param name="LoadsMbps">Means over the timeline, by the sites at the ends of links.</param>
internal sealed record Outcome(
    double Scale,
    ImmutableArray<StepOutcome> Steps,
    double[] CarriedMegabits,
    double DroppedMegabits,
    IReadOnlyDictionary<(string From, string To), double> LoadsMbps)
{
    public double OfferedMegabits => Steps.Sum(step => step.OfferedMbps * step.Step.Seconds);

    /// <summary>The part of the demand that was dropped, or is still waiting at the end.</summary>
    public double LostShare => (DroppedMegabits + Steps[^1].WaitingMegabits) / OfferedMegabits;

    /// <summary>Over all traffic, by Little's law.</summary>
    public double MeanWaitSeconds => Steps.Sum(step => step.WaitingMegabits * step.Step.Seconds) / OfferedMegabits;
}

/// <param name="Phases">How long each was, and all that arrived in it.</param>
/// <param name="WaitingMegabits">At its end.</param>
internal sealed record StepOutcome(Step Step, double OfferedMbps, (double Seconds, double Mbps)[] Phases, double WaitingMegabits)
{
    public double CarriedMbps => Phases.Sum(phase => phase.Seconds * phase.Mbps) / Step.Seconds;
}
