using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>The most that a method admits, in its best tuning.</summary>
/// <param name="Trials">In the order that they were played. The first is at the optimum's scale.</param>
internal sealed record Admission(Contender Contender, Tuning Tuning, double Scale, List<Outcome> Trials)
{
    /// <summary>Null if no scale is admissible.</summary>
    public Outcome? Admitted => Trials.Find(trial => trial.Scale == Scale);

    public static Admission Find(Contender contender, Timeline timeline, Optimum optimum, Action afterStep) =>
        contender.Tunings.Select(tuning =>
        {
            var trials = new List<Outcome>();
            return new Admission(contender, tuning, ScaleSearch.Highest(LossAt, optimum.Scale, optimum.Slope), trials);

            double LossAt(double scale)
            {
                trials.Add(tuning.Play(timeline, scale, afterStep));
                return trials[^1].LostShare;
            }
        }).MaxBy(admission => admission.Scale)!;
}
