using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>Several schedules, each started when the one before has finished.</summary>
internal sealed class ChainedSchedule(params IUpdateSchedule[] schedules) : IUpdateSchedule
{
    public bool IsFinished => Current is null;

    private IUpdateSchedule? Current => Array.Find(schedules, schedule => !schedule.IsFinished);

    public IReadOnlyList<Operation> Start() => Current?.Start() ?? [];

    public void Finish(Operation operation) => Current!.Finish(operation);
}

/// <summary>Operations that do not depend on each other.</summary>
internal sealed class AllAtOnce(Operation[] operations) : IUpdateSchedule
{
    private bool _isStarted;
    private int _finished;

    public bool IsFinished => _finished == operations.Length;

    public IReadOnlyList<Operation> Start()
    {
        var started = _isStarted ? [] : operations;
        _isStarted = true;
        return started;
    }

    public void Finish(Operation operation) => _finished++;
}
