using SwanOrleans.Simulation.Timelines;

namespace SwanOrleans.Simulation.Methods;

/// <summary>The most that a method admits, in its best setting.</summary>
/// <param name="Trials">In the order that they were played. The first is at the optimum's scale.</param>
internal sealed record Admission(Contender Contender, Setting Setting, double Scale, List<Outcome> Trials)
{
    /// <summary>Null if no scale is admissible.</summary>
    public Outcome? Admitted => Trials.Find(trial => trial.Scale == Scale);

    public static Admission Find(Contender contender, Timeline timeline, Optimum optimum, Action afterStep) =>
        contender.Settings.Select(setting =>
        {
            var trials = new List<Outcome>();
            return new Admission(contender, setting, ScaleSearch.Highest(LossAt, optimum.Scale, optimum.Slope), trials);

            double LossAt(double scale)
            {
                trials.Add(setting.Play(timeline, scale, afterStep));
                return trials[^1].LostShare;
            }
        }).MaxBy(admission => admission.Scale)!;
}
