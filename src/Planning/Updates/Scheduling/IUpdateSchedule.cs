namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>Decides which operations may be under way. It has no clock: whoever drives it says when one has finished.</summary>
public interface IUpdateSchedule
{
    bool IsFinished { get; }

    /// <summary>The operations that have become safe since the last call, in any order and all at once.</summary>
    IReadOnlyList<Operation> Start();

    /// <summary>The switch is known to have done it. Until then, both outcomes are counted.</summary>
    void Finish(Operation operation);
}
