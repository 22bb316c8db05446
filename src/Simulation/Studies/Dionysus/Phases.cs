using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>A static schedule: each batch of operations is sent when the one before has finished.</summary>
internal sealed class Phases(IEnumerable<IReadOnlyList<Operation>> batches) : IUpdateSchedule
{
    private readonly Queue<IReadOnlyList<Operation>> _batches = new(batches.Where(batch => batch.Count > 0));
    private int _underWay;

    public bool IsFinished => _underWay + _batches.Count == 0;

    /// <summary>The batches that a schedule sends if each finishes as one.</summary>
    public static List<IReadOnlyList<Operation>> Of(IUpdateSchedule schedule)
    {
        List<IReadOnlyList<Operation>> batches = [];
        while (schedule.Start() is [_, ..] batch)
        {
            batches.Add(batch);
            batch.ToList().ForEach(schedule.Finish);
        }

        return batches;
    }

    public IReadOnlyList<Operation> Start()
    {
        var batch = _underWay == 0 && _batches.Count > 0 ? _batches.Dequeue() : [];
        _underWay += batch.Count;
        return batch;
    }

    public void Finish(Operation operation) => _underWay--;
}
