using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>A staged update as the switches will carry it out, with whole-number weights in the stages between.</summary>
public static class RoundedUpdate
{
    /// <summary>For each flow that is split between the plans, the highest rate at which rounding overloads no tunnel.</summary>
    public static IEnumerable<(string Flow, double RateMbps)> SafeRates(StagedUpdate update) =>
        from stage in update.Stages[1..^1]
        from split in stage.Flows
        where split.Tunnels.Length > 1
        select (split.Name, SplitRounding.SafeRateMbps(split.Tunnels));

    /// <summary>The update with every flow at its rate in <paramref name="from"/>, which is no higher than it was planned for.</summary>
    public static StagedUpdate Of(StagedUpdate update, Plan from, Plan to)
    {
        var held = from.Flows.Where(planned => planned.RateMbps > 0).ToDictionary(planned => planned.Flow.Name);
        var first = update.Stages[0].Flows.ToDictionary(split => split.Name, split => split.Tunnels);
        var stages = update.Stages.Select(stage => new Stage([.. stage.Flows.Where(split => held.ContainsKey(split.Name)).Select(split =>
            split with
            {
                // A flow that has not moved yet has the weights that its switch holds.
                Tunnels = split.Tunnels.ToHashSet().SetEquals(first[split.Name])
                    ? held[split.Name].Tunnels
                    : SplitRounding.At(split.Tunnels, held[split.Name].RateMbps),
            })])).ToImmutableArray();
        return new StagedUpdate(update.Method, stages.Zip(stages.Skip(1), (before, after) => PeakLoad(before, after, to)).Max(), stages);
    }

    private static double PeakLoad(Stage before, Stage after, Plan plan)
    {
        var loads = before.Flows.Concat(after.Flows)
            .SelectMany(split => split.Tunnels, (split, tunnel) => (split.Name, tunnel))
            .AggregateBy(row => (row.Name, row.tunnel.Route), 0.0, (most, row) => Math.Max(most, row.tunnel.RateMbps))
            .SelectMany(tunnel => tunnel.Key.Route.Links, (tunnel, link) => (link, tunnel.Value))
            .AggregateBy(row => row.link, 0.0, (sum, row) => sum + row.Value)
            .ToDictionary();
        return plan.Links.Where(link => link.CapacityMbps > 0)
            .Select(link => loads.GetValueOrDefault(link.Name) / link.CapacityMbps).DefaultIfEmpty().Max();
    }
}
