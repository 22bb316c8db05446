using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Turns a stage into rates by slot, and reports what is wrong with the stage taken alone.</summary>
internal static class StageReader
{
    public static double[] Read(PlanPair pair, Stage stage, int number, List<string> faults)
    {
        var where = $" in stage {number}";
        var ratesMbps = new double[pair.Slots.Count];
        var isListed = new bool[pair.Flows.Count];
        foreach (var (name, tunnels) in stage.Flows)
        {
            if (!pair.Flows.TryGetValue(name, out var paired, out var index))
            {
                faults.Add($"Flow {name}{where} is in neither plan.");
                continue;
            }

            if (isListed[index])
            {
                faults.Add($"Flow {name} is listed twice{where}.");
                continue;
            }

            isListed[index] = true;

            // The first stage is the old plan, under which the flow may still have been splittable.
            var flow = number == 0 && !paired.Flow.Splittable ? paired.Flow with { Splittable = true } : paired.Flow;
            SplitCheck.Run(flow, paired.HeldMbps, tunnels, where, faults);
            pair.ReadSplit(paired, tunnels, where, ratesMbps.AsSpan(paired.FirstSlot..paired.EndSlot));
        }

        faults.AddRange(pair.Flows.Values
            .Where((paired, index) => paired.HeldMbps > 0 && !isListed[index])
            .Select(paired => $"Flow {paired.Flow.Name} is missing{where}."));
        return ratesMbps;
    }
}
