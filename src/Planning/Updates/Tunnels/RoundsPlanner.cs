using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Tunnels;

/// <summary>Plans a staged update for each of the <see cref="TunnelRounds"/>.</summary>
public static class RoundsPlanner
{
    /// <returns>A <see cref="StagedUpdate"/> if the tables hold both plans, or else an <see cref="UpdateInRounds"/>.</returns>
    /// <exception cref="ArgumentException">As for <see cref="UpdatePlanner"/>, or the method does not work in stages.</exception>
    public static UpdateOutcome Plan(
        Plan from, Plan to, UpdateOptions options, Func<string, int?> sizeOf, RuleCosts costs, CancellationToken cancellationToken)
    {
        var (plans, refusal) = TunnelRounds.Plan(from, to, sizeOf, costs, options.Scratch);
        if (refusal is not null)
        {
            return UpdateOutcome.Refused(refusal);
        }

        var rounds = new List<UpdateRound>();
        foreach (var (before, after) in plans.Prepend(from).Zip(plans))
        {
            var outcome = UpdatePlanner.Plan(before, after, options, cancellationToken);
            if (plans.Length == 1)
            {
                return outcome;
            }

            if (!outcome.IsFound)
            {
                return UpdateOutcome.Refused($"Round {rounds.Count + 1} of {plans.Length}: {outcome.Refusal}");
            }

            var update = outcome.Update as StagedUpdate ?? throw new ArgumentException($"The method {options.Method} has no stages.");
            rounds.Add(new(rounds.Count == plans.Length - 1 ? null : after, update));
        }

        return UpdateOutcome.Found(new UpdateInRounds(options.Method, rounds.Max(round => round.Update.PeakLoad), [.. rounds]));
    }
}
