using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>The operations that have been started, each with what to do when it finishes.</summary>
internal sealed class Outbox
{
    private readonly Dictionary<Operation, Action> _underWay = [];
    private readonly List<Operation> _new = [];

    public bool IsIdle => _underWay.Count == 0;

    public void Send(Operation operation, Action finished)
    {
        _underWay.Add(operation, finished);
        _new.Add(operation);
    }

    public Operation[] TakeNew()
    {
        Operation[] operations = [.. _new];
        _new.Clear();
        return operations;
    }

    public void Finish(Operation operation)
    {
        if (!_underWay.Remove(operation, out var finished))
        {
            throw new ArgumentException("The operation is not under way in this schedule.", nameof(operation));
        }

        finished();
    }
}
