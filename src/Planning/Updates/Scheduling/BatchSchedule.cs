namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>A static schedule: each batch of operations is sent when the one before has finished.</summary>
public class BatchSchedule(IEnumerable<IReadOnlyList<Operation>> batches) : IUpdateSchedule
{
    private readonly Queue<IReadOnlyList<Operation>> _batches = new(batches.Where(batch => batch.Count > 0));
    private int _underWay;

    public bool IsFinished => _underWay + _batches.Count == 0;

    public IReadOnlyList<Operation> Start()
    {
        var batch = _underWay == 0 && _batches.Count > 0 ? _batches.Dequeue() : [];
        _underWay += batch.Count;
        return batch;
    }

    public void Finish(Operation operation) => _underWay--;
}
