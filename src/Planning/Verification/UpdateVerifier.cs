using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>
/// Checks that an update leads from one plan to the other, and is safe in whatever order the switches apply each step
/// (SWAN 4.3.1), or the moves that overlap in time. It shares no code with the planners. The plans must be well formed, but need
/// not leave scratch capacity.
/// </summary>
public static class UpdateVerifier
{
    private const double StatedPeakTolerance = 1e-4;

    /// <summary>Whether a method may congest links. Without a <see cref="SafetyLimits.MaxLoad"/> it is held to its stated peak.</summary>
    public static bool HasOwnBound(string method) => method is "min-congestion" or "bounded";

    /// <exception cref="ArgumentException">A limit is out of range.</exception>
    public static Verdict Check(Plan from, Plan to, Update update, SafetyLimits limits)
    {
        limits.ThrowIfInvalid();
        if (update is UpdateInRounds rounds)
        {
            return RoundsCheck.Of(from, to, rounds, limits);
        }

        if (limits.MaxLoad is null && HasOwnBound(update.Method))
        {
            limits = limits with { MaxLoad = update.PeakLoad + StatedPeakTolerance };
        }

        var faults = new List<string>();
        var pair = new PlanPair(from, to, limits, faults);
        var (peak, protectedPeak) = update switch
        {
            StagedUpdate staged => Replay(pair, staged.Stages, limits, faults),
            DynamicUpdate timed => Replay(pair, timed.Moves, limits, faults),
            _ => throw new ArgumentException($"An update of type {update.GetType().Name} cannot be verified.", nameof(update)),
        };

        if (update is StagedUpdate { Stages: var stages })
        {
            faults.AddRange(TableCheck.OfAdditions(from, to, stages, pair.Links, limits));
        }

        CheckStatedPeak(update, peak, faults);
        return new([.. faults], peak, protectedPeak);
    }

    internal static void CheckStatedPeak(Update update, double peak, List<string> faults)
    {
        if (double.IsNaN(update.PeakLoad) || Math.Abs(update.PeakLoad - peak) >= StatedPeakTolerance)
        {
            faults.Add($"The update states a peak load of {update.PeakLoad:0.####}, but its peak is {peak:0.####}.");
        }
    }

    private static (double Peak, double ProtectedPeak) Replay(
        PlanPair pair, ImmutableArray<Stage> stages, SafetyLimits limits, List<string> faults)
    {
        double[] nowMbps = [.. pair.OldMbps];
        var start = pair.WorstLoads(nowMbps, nowMbps);
        var (peak, protectedPeak) = (start.PeakLoad, start.ProtectedPeakLoad);
        if (stages.IsEmpty)
        {
            faults.Add("The update has no stages.");
            return (peak, protectedPeak);
        }

        for (var number = 0; number < stages.Length; number++)
        {
            var nextMbps = StageReader.Read(pair, stages[number], number, faults);
            if (number == 0)
            {
                faults.AddRange(Differing(pair, nextMbps, pair.OldMbps).Select(name => $"Flow {name} does not start as in the old plan."));
            }

            var when = number == 0 ? "In the first stage" : $"In step {number}";
            var loads = pair.WorstLoads(nowMbps, nextMbps);
            var overloads = loads.Overloads(limits.TotalBound, limits.ProtectedBound, start);
            faults.AddRange(overloads.Concat(FullTables(pair, nowMbps, nextMbps, limits)).Select(fault => $"{when}, {fault}."));
            (peak, protectedPeak) = (Math.Max(peak, loads.PeakLoad), Math.Max(protectedPeak, loads.ProtectedPeakLoad));
            nowMbps = nextMbps;
        }

        faults.AddRange(Differing(pair, nowMbps, pair.NewMbps).Select(name => $"Flow {name} does not end as in the new plan."));
        return (peak, protectedPeak);
    }

    private static (double Peak, double ProtectedPeak) Replay(
        PlanPair pair, ImmutableArray<Move> moves, SafetyLimits limits, List<string> faults)
    {
        var replay = new MoveReplay(pair, limits, faults);
        replay.Run(moves);
        faults.AddRange(Differing(pair, replay.NowMbps, pair.NewMbps).Select(name => $"Flow {name} does not end as in the new plan."));
        return (replay.PeakLoad, replay.ProtectedPeakLoad);
    }

    private static IEnumerable<string> Differing(PlanPair pair, double[] stageMbps, List<double> planMbps)
    {
        foreach (var (flow, _, first, end) in pair.Flows.Values)
        {
            for (var slot = first; slot < end; slot++)
            {
                if (!Quantities.SameRate(stageMbps[slot], planMbps[slot]))
                {
                    yield return flow.Name;
                    break;
                }
            }
        }
    }

    private static IEnumerable<string> FullTables(PlanPair pair, double[] beforeMbps, double[] afterMbps, SafetyLimits limits) =>
        TableCheck.OfStep(
            pair.Slots.Where((_, slot) => beforeMbps[slot] + afterMbps[slot] > 0).Select(slot => slot.Route), pair.Links, limits);
}
