using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>Carries out a staged update (SWAN 4.3): new tunnels, then each step, then the old tunnels, each after the last.</summary>
public sealed class StagedSchedule : IUpdateSchedule
{
    private readonly Queue<Operation[]> _phases = [];
    private int _underWay;

    /// <param name="from">The tunnels that are installed.</param>
    /// <param name="to">The splits to end with, which also say where flows that are held at zero go.</param>
    public StagedSchedule(Plan from, Plan to, StagedUpdate update)
    {
        var heads = to.Links.ToDictionary(link => link.Name, link => link.To);
        var (old, wanted) = (Routes(from), Routes(to));
        var flows = to.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Flow);

        Add(wanted.Except(old).SelectMany(route => route.Links, (route, link) => new AddRule(heads[link], route)));
        foreach (var (before, after) in update.Stages.Zip(update.Stages[1..^1]))
        {
            var was = before.Flows.ToDictionary(split => split.Name, split => split.Tunnels);
            Add(after.Flows.Where(split => !split.Tunnels.ToHashSet().SetEquals(was[split.Name]))
                .Select(split => new SetSplit(flows[split.Name], split.Tunnels)));
        }

        var gone = from.Flows.Where(planned => !flows.ContainsKey(planned.Flow.Name)).Select(planned => new SetSplit(planned.Flow, []));
        Add(gone.Concat(to.Flows.Select(planned => new SetSplit(planned.Flow, planned.Tunnels))));
        Add(old.Except(wanted).SelectMany(route => route.Links, (route, link) => new RemoveRule(heads[link], route)));
    }

    public bool IsFinished => _underWay == 0 && _phases.Count == 0;

    public IReadOnlyList<Operation> Start()
    {
        if (_underWay > 0 || !_phases.TryDequeue(out var phase))
        {
            return [];
        }

        _underWay = phase.Length;
        return phase;
    }

    public void Finish(Operation operation) => _underWay--;

    private static List<Route> Routes(Plan plan) => [.. plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route)];

    private void Add(IEnumerable<Operation> operations)
    {
        if (operations.ToArray() is [_, ..] phase)
        {
            _phases.Enqueue(phase);
        }
    }
}
