using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>Finishes a split at once if its whole weights are those in force, as the controller does.</summary>
internal sealed class ChangesOnly(IUpdateSchedule inner, Plan from) : IUpdateSchedule
{
    private readonly Dictionary<string, ImmutableArray<Tunnel>> _splits =
        from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Tunnels);

    public bool IsFinished => inner.IsFinished;

    public IReadOnlyList<Operation> Start()
    {
        var changes = new List<Operation>();
        while (inner.Start() is [_, ..] started)
        {
            foreach (var operation in started)
            {
                if (operation is SetSplit split && !Changes(split))
                {
                    inner.Finish(operation);
                }
                else
                {
                    changes.Add(operation);
                }
            }
        }

        return changes;
    }

    public void Finish(Operation operation) => inner.Finish(operation);

    private bool Changes(SetSplit split)
    {
        var before = _splits[split.Flow.Name];
        _splits[split.Flow.Name] = split.Tunnels;
        return before is [var old] && split.Tunnels is [var next]
            ? !old.Route.Equals(next.Route) || old.BurstShare != next.BurstShare
            : !SplitRounding.At(before, 1).ToHashSet().SetEquals(SplitRounding.At(split.Tunnels, 1));
    }
}
