using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Planning.Tests.Updates.Replay;

/// <summary>
/// One attempt at an update. Operations take effect and are acknowledged in a random order, within a switch too, and some switches
/// are slow. With <paramref name="faulty"/>, a switch may refuse an operation, report a full table or lose its connection.
/// </summary>
internal sealed class FaultyRun(ScheduleRequest request, SwitchModel model, Random random, bool faulty)
{
    private readonly OperationGuard _guard = new(
        request.From, request.To.Links, new() { Scratch = request.Scratch, Costs = request.Costs }, request.FreeEntries);

    private readonly PriorityQueue<Action, double> _events = new();
    private readonly Dictionary<string, (double SlownessMs, double DropsAtMs)> _switches = [];
    private readonly List<SetRate> _ratesInDoubt = [];
    private double _nowMs;

    /// <summary>Removes a dependency: the schedule hears that these operations have finished as soon as they are sent.</summary>
    public Func<Operation, bool> IsNotAwaited { get; init; } = _ => false;

    /// <summary>Breaks rule 7: the schedule hears that an operation has finished when it has only timed out.</summary>
    public bool TrustsTimeouts { get; init; }

    /// <summary>The guard's first refusal, if it came before any breach. The operation is sent all the same, to see what it does.</summary>
    public string? Refusal { get; private set; }

    public int Failures { get; private set; }

    /// <summary>Goes on until nothing more can happen.</summary>
    public void Run(IUpdateSchedule schedule)
    {
        for (var sent = 0; ;)
        {
            foreach (var operation in schedule.Start())
            {
                Assert.True(++sent < 20_000, "The schedule does not end.");
                Send(schedule, operation);
            }

            if (!_events.TryDequeue(out var next, out _nowMs))
            {
                break;
            }

            next();
        }

        // Hosts cannot be read like tables: one that was told of a higher rate may be sending at it.
        _ratesInDoubt.Where(rate => rate.RateMbps > model.RateMbps(rate.Flow)).ToList().ForEach(model.Apply);
    }

    private void Send(IUpdateSchedule schedule, Operation operation)
    {
        var clearance = Refusal is null && model.Breaches.Count == 0 ? Ask(operation) : null;
        Refusal ??= clearance?.Refusal;
        var drops = faulty && random.Next(6) == 0;
        _switches.TryAdd(operation.Switch, (random.Next(4) == 0 ? 20 : 1, drops ? random.Next(30) : double.MaxValue));
        var (slownessMs, dropsAtMs) = _switches[operation.Switch];
        var appliedMs = _nowMs + (slownessMs * random.NextDouble());
        var answeredMs = appliedMs + 1e-6 + random.NextDouble();
        var isRefused = faulty && random.Next(operation is AddRule ? 25 : 50) == 0;
        var isInDoubt = answeredMs > dropsAtMs;
        var hasFailed = isRefused || isInDoubt;
        if (!isRefused && (!isInDoubt || random.Next(2) == 0))
        {
            // What a lost connection had delivered may take effect long after its timeout.
            _events.Enqueue(() => model.Apply(operation), appliedMs + (isInDoubt ? random.Next(2) * 50 * random.NextDouble() : 0));
        }

        if (hasFailed)
        {
            Failures++;
            _ratesInDoubt.AddRange(operation is SetRate rate ? [rate] : []);
        }
        else if (clearance is { Refusal: null })
        {
            _events.Enqueue(clearance.Confirm, answeredMs - 1e-7);
        }

        if (IsNotAwaited(operation) || !hasFailed || (isInDoubt && TrustsTimeouts))
        {
            _events.Enqueue(() => schedule.Finish(operation), IsNotAwaited(operation) ? _nowMs : answeredMs);
        }
    }

    private Clearance Ask(Operation operation) => operation switch
    {
        AddRule add => _guard.AddRule(add.Switch, add.Route),
        RemoveRule remove => _guard.RemoveRule(remove.Switch, remove.Route),
        SetSplit split => _guard.SetSplit(split.Flow, model.Shares(split.Flow, split.Tunnels)),
        SetRate rate => _guard.SetRate(rate.Flow, rate.RateMbps),
        _ => throw new ArgumentException($"{operation} is no known operation.", nameof(operation)),
    };
}
