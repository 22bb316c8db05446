using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Checks each round of an update as an update of its own, whose two plans must fit the tables together.</summary>
internal static class RoundsCheck
{
    public static Verdict Of(Plan from, Plan to, UpdateInRounds update, SafetyLimits limits)
    {
        if (update.Rounds is not [.., { Interim: null }] || update.Rounds.SkipLast(1).Any(round => round.Interim is null))
        {
            return new(["Every round but the last must have an interim plan, and the last must have none."], 0, 0);
        }

        var (faults, before, peak, protectedPeak) = (new List<string>(), from, 0.0, 0.0);
        foreach (var (index, (interim, staged)) in update.Rounds.Index())
        {
            var after = interim ?? to;
            var verdict = UpdateVerifier.Check(before, after, staged with { Method = update.Method }, limits with { Installed = null });
            var found = verdict.Faults.Concat(interim is null ? [] : OfInterim(interim, to, limits));
            var links = new PlanPair(before, after, limits, []).Links;
            faults.AddRange(found.Concat(TableCheck.OfBoth(before, after, links, limits)).Select(fault => $"Round {index + 1}: {fault}"));
            (before, peak, protectedPeak) = (after, Math.Max(peak, verdict.PeakLoad), Math.Max(protectedPeak, verdict.ProtectedPeakLoad));
        }

        UpdateVerifier.CheckStatedPeak(update, peak, faults);
        return new([.. faults], peak, protectedPeak);
    }

    // An interim plan is judged by its own links and flows, so those must be the real ones.
    private static ImmutableArray<string> OfInterim(Plan interim, Plan to, SafetyLimits limits)
    {
        var isAlike = interim.Links.SequenceEqual(to.Links)
            && interim.Flows.Select(planned => planned.Flow).SequenceEqual(to.Flows.Select(planned => planned.Flow));
        return isAlike
            ? PlanVerifier.Check(interim, limits with { Rules = null, RulesOf = null }).Faults
            : ["The interim plan does not list the links and flows of the new plan."];
    }
}
