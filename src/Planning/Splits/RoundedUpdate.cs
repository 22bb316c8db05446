using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>A staged update as the switches will carry it out, with whole-number weights in the stages between.</summary>
public static class RoundedUpdate
{
    /// <summary>
    /// For each flow whose rounding adds to a link that a step overfills, a rate at which it puts on no tunnel more than was planned.
    /// </summary>
    /// <param name="links">One that is not given counts as full.</param>
    /// <param name="partsOf">By a flow's name, into how many parts its switch can divide it.</param>
    public static IEnumerable<(string Flow, double RateMbps)> SafeRates(
        StagedUpdate update, IEnumerable<Link> links, Func<string, int> partsOf)
    {
        var capacitiesMbps = links.ToDictionary(link => link.Name, link => link.CapacityMbps);
        Stage[] rounded = [update.Stages[0], .. update.Stages[1..].Select(stage => new Stage([.. stage.Flows.Select(Round)]))];
        var full = rounded.Zip(rounded.Skip(1), Loads).SelectMany(step => step)
            .Where(load => load.Value > capacitiesMbps.GetValueOrDefault(load.Key)).Select(load => load.Key).ToHashSet();
        return from stage in update.Stages[1..^1]
               from split in stage.Flows
               where split.Tunnels.Length > 1 && Round(split).Tunnels.Any(tunnel => tunnel.Route.Links.Any(full.Contains)
                   && tunnel.RateMbps > split.Tunnels.First(planned => planned.Route.Equals(tunnel.Route)).RateMbps)
               select (split.Name, SplitRounding.SafeRateMbps(split.Tunnels, partsOf(split.Name)));

        FlowSplit Round(FlowSplit split) =>
            split with { Tunnels = SplitRounding.At(split.Tunnels, split.Tunnels.Sum(tunnel => tunnel.RateMbps), partsOf(split.Name)) };
    }

    /// <summary>The update with every flow at its rate in <paramref name="from"/>, which is no higher than it was planned for.</summary>
    public static StagedUpdate Of(StagedUpdate update, Plan from, Plan to, Func<string, int> partsOf)
    {
        var held = from.Flows.Where(planned => planned.RateMbps > 0).ToDictionary(planned => planned.Flow.Name);
        var first = update.Stages[0].Flows.ToDictionary(split => split.Name, split => split.Tunnels);
        var stages = update.Stages.Select(stage => new Stage([.. stage.Flows.Where(split => held.ContainsKey(split.Name)).Select(split =>
            split with
            {
                // A flow that has not moved yet has the weights that its switch holds.
                Tunnels = split.Tunnels.ToHashSet().SetEquals(first[split.Name])
                    ? held[split.Name].Tunnels
                    : SplitRounding.At(split.Tunnels, held[split.Name].RateMbps, partsOf(split.Name)),
            })])).ToImmutableArray();
        var peakLoad = stages.Zip(stages.Skip(1), Loads).Max(loads => to.Links.Where(link => link.CapacityMbps > 0)
            .Select(link => loads.GetValueOrDefault(link.Name) / link.CapacityMbps).DefaultIfEmpty().Max());
        return new StagedUpdate(update.Method, peakLoad, stages);
    }

    /// <summary>Each tunnel of each flow, by the flow's name, at the larger of its rates before and after a step.</summary>
    public static IEnumerable<(string Flow, Tunnel Tunnel)> During(Stage before, Stage after) => before.Flows.Concat(after.Flows)
        .SelectMany(split => split.Tunnels, (split, tunnel) => (split.Name, tunnel))
        .AggregateBy(row => (row.Name, row.tunnel.Route), 0.0, (most, row) => Math.Max(most, row.tunnel.RateMbps))
        .Select(most => (most.Key.Name, new Tunnel(most.Key.Route, most.Value)));

    private static Dictionary<string, double> Loads(Stage before, Stage after) => During(before, after)
        .SelectMany(row => row.Tunnel.Route.Links, (row, link) => (link, row.Tunnel.RateMbps))
        .AggregateBy(row => row.link, 0.0, (sum, row) => sum + row.RateMbps)
        .ToDictionary();
}
