namespace SwanOrleans.Emulation;

/// <summary>The ways in which one switch misbehaves. Each can be changed at any time, from any thread.</summary>
/// <remarks>An operation is one flow-mod, group-mod or meter-mod.</remarks>
public sealed class SwitchFaults
{
    private const int Off = -1;

    private long _operationTicks;
    private volatile int _tableLimit = Off;
    private volatile bool _isDeaf;
    private volatile bool _refusesRemark;
    private int _refusals;
    private int _operationsUntilRefusals;
    private int _operationsUntilDrop = Off;
    private Random? _reordering;
    private Gate? _gate;

    internal SwitchFaults()
    {
    }

    /// <summary>How long each operation takes, on the network's clock. Echoes are still answered at once.</summary>
    public TimeSpan OperationTime
    {
        get => new(Interlocked.Read(ref _operationTicks));
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero);
            Interlocked.Exchange(ref _operationTicks, value.Ticks);
        }
    }

    /// <summary>A limit on rules plus groups that the network's description does not state.</summary>
    public int? TableLimit
    {
        get => _tableLimit is var limit and not Off ? limit : null;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value ?? 0, nameof(value));
            _tableLimit = value ?? Off;
        }
    }

    /// <summary>It ignores every message, echoes too, and keeps its connections open, as a switch that has lost power seems to.</summary>
    public bool IsDeaf
    {
        get => _isDeaf;
        set => _isDeaf = value;
    }

    /// <summary>It refuses a meter with a remark band, whatever its meter features say.</summary>
    public bool RefusesRemark
    {
        get => _refusesRemark;
        set => _refusesRemark = value;
    }

    internal bool Reorders => Volatile.Read(ref _reordering) is not null;

    /// <summary>Answers the next <paramref name="operations"/> with an error, and does not apply them.</summary>
    /// <param name="after">How many it takes first.</param>
    public void RefuseNext(int operations, int after = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(operations);
        ArgumentOutOfRangeException.ThrowIfNegative(after);
        Volatile.Write(ref _operationsUntilRefusals, after);
        Volatile.Write(ref _refusals, operations);
    }

    /// <summary>Takes this many more operations, then drops the connection, once. With 0 the next operation is lost with it.</summary>
    public void DropConnectionAfter(int operations)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(operations);
        Volatile.Write(ref _operationsUntilDrop, operations);
    }

    /// <summary>Holds operations back until the next barrier or other request, and applies them shuffled. Null ends it.</summary>
    public void Reorder(int? seed) => Volatile.Write(ref _reordering, seed is { } value ? new Random(value) : null);

    /// <summary>Makes operations wait until <see cref="Release"/>. Echoes, and connections that send none, are still served.</summary>
    /// <returns>A task that completes when the first operation is waiting.</returns>
    public Task Hold() => LazyInitializer.EnsureInitialized(ref _gate).Reached.Task;

    public void Release() => Interlocked.Exchange(ref _gate, null)?.Opened.SetResult();

    internal Task PassAsync(CancellationToken cancellationToken)
    {
        var gate = Volatile.Read(ref _gate);
        gate?.Reached.TrySetResult();
        return gate?.Opened.Task.WaitAsync(cancellationToken) ?? Task.CompletedTask;
    }

    internal bool TakeRefusal() => CountDown(ref _operationsUntilRefusals) == 0 && CountDown(ref _refusals) > 0;

    /// <returns>How many operations were left before the drop, this one included. Negative if none is due.</returns>
    internal int TakeOperationBeforeDrop()
    {
        var left = CountDown(ref _operationsUntilDrop);
        if (left is 0 or 1)
        {
            Interlocked.CompareExchange(ref _operationsUntilDrop, Off, 0);
        }

        return left;
    }

    internal void Shuffle<T>(Span<T> operations)
    {
        if (Volatile.Read(ref _reordering) is { } random)
        {
            lock (random)
            {
                random.Shuffle(operations);
            }
        }
    }

    private static int CountDown(ref int counter)
    {
        int seen;
        do
        {
            seen = Volatile.Read(ref counter);
        }
        while (seen > 0 && Interlocked.CompareExchange(ref counter, seen - 1, seen) != seen);
        return seen;
    }

    private sealed class Gate
    {
        public TaskCompletionSource Reached { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Opened { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
