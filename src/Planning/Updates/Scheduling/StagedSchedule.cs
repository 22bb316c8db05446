using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>Carries out a staged update (SWAN 4.3): new tunnels, then each step, then the old tunnels, each after the last.</summary>
/// <param name="from">The tunnels that are installed.</param>
/// <param name="to">The splits to end with, which also say where flows that are held at zero go.</param>
public sealed class StagedSchedule(Plan from, Plan to, StagedUpdate update) : BatchSchedule(Batches(from, to, update))
{
    private static IEnumerable<Operation[]> Batches(Plan from, Plan to, StagedUpdate update)
    {
        var heads = to.Links.ToDictionary(link => link.Name, link => link.To);
        var (old, wanted) = (Routes(from), Routes(to));
        var flows = to.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Flow);

        yield return [.. wanted.Except(old).SelectMany(route => route.Links, (route, link) => new AddRule(heads[link], route))];
        foreach (var (before, after) in update.Stages.Zip(update.Stages[1..^1]))
        {
            var was = before.Flows.ToDictionary(split => split.Name, split => split.Tunnels);
            var moving = after.Flows.Where(split => !split.Tunnels.ToHashSet().SetEquals(was[split.Name]));
            yield return [.. moving.Select(split => new SetSplit(flows[split.Name], split.Tunnels))];
        }

        var gone = from.Flows.Where(planned => !flows.ContainsKey(planned.Flow.Name)).Select(planned => new SetSplit(planned.Flow, []));
        yield return [.. gone, .. to.Flows.Select(planned => new SetSplit(planned.Flow, planned.Tunnels))];
        yield return [.. old.Except(wanted).SelectMany(route => route.Links, (route, link) => new RemoveRule(heads[link], route))];
    }

    private static List<Route> Routes(Plan plan) => [.. plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route)];
}
