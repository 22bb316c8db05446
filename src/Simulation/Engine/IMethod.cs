namespace SwanOrleans.Simulation.Engine;

/// <summary>One way to run a network. An instance plays one timeline once, a step at a time.</summary>
internal interface IMethod
{
    /// <returns>Phases that fill the step, and in which no flow sends more than it has.</returns>
    Phase[] Send(Step step, Offer offer);
}

/// <summary>What each flow has to send in a step.</summary>
/// <param name="FreshMbps">The step's own demand.</param>
/// <param name="WaitingMegabits">What earlier steps did not carry.</param>
internal sealed record Offer(double[] FreshMbps, double[] WaitingMegabits)
{
    /// <summary>The rates that would also clear the backlog in so many seconds.</summary>
    public double[] ToClearIn(double seconds) => [.. FreshMbps.Zip(WaitingMegabits, (fresh, waiting) => fresh + (waiting / seconds))];
}

/// <summary>A part of a step in which the traffic is steady.</summary>
internal sealed record Phase(double Seconds, List<Sending> Sendings);

/// <summary>Traffic of one flow that is slowed as a whole.</summary>
internal readonly record struct Sending(int Flow, int[] Links, double Mbps)
{
    /// <summary>The part of it that each link carries. Null where the links are one path.</summary>
    public double[]? Shares { get; init; }

    public double MbpsAt(int hop) => Shares is null ? Mbps : Mbps * Shares[hop];
}
