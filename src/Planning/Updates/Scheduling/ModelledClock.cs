namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>
/// Runs any schedule in modelled time. Switches work side by side, and each does its operations one after another in the order that it
/// got them (Dionysus 2.1). Changes of rate go to hosts, and so wait for no switch and for each other neither.
/// </summary>
/// <param name="operationMs">How long an operation takes once its turn has come. Asked once for each, in the order of their start.</param>
public sealed class ModelledClock(Func<Operation, double> operationMs)
{
    /// <summary>From the controller to a switch or host and back.</summary>
    public double RoundTripMs { get; init; }

    /// <summary>If given, each time is multiplied by a draw of this from a generator seeded with <see cref="Seed"/>.</summary>
    public Func<Random, double>? Variation { get; init; }

    public int Seed { get; init; }

    /// <returns>Every operation, in the order of their start.</returns>
    /// <exception cref="InvalidOperationException">The schedule stopped before its end.</exception>
    public ImmutableArray<TimedOperation> Run(IUpdateSchedule schedule, CancellationToken cancellationToken = default)
    {
        var (random, nowMs) = (new Random(Seed), 0.0);
        var timed = ImmutableArray.CreateBuilder<TimedOperation>();
        var busyUntilMs = new Dictionary<string, double>();
        var underWay = new PriorityQueue<Operation, (double EndMs, int Order)>();
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var operation in schedule.Start())
            {
                // Shifted by half a round trip, a switch's own times are those at which the controller would hear of them.
                var takesMs = operationMs(operation) * (Variation?.Invoke(random) ?? 1);
                var turnMs = nowMs + RoundTripMs;
                var endMs = operation is SetRate
                    ? turnMs + takesMs
                    : busyUntilMs[operation.Switch] = Math.Max(turnMs, busyUntilMs.GetValueOrDefault(operation.Switch)) + takesMs;
                underWay.Enqueue(operation, (endMs, timed.Count));
                timed.Add(new(operation, nowMs, endMs));
            }

            if (!underWay.TryPeek(out _, out var first))
            {
                return schedule.IsFinished ? timed.ToImmutable() : throw new InvalidOperationException("The schedule stopped short.");
            }

            nowMs = first.EndMs;
            while (underWay.TryPeek(out _, out var next) && next.EndMs == nowMs)
            {
                schedule.Finish(underWay.Dequeue());
            }
        }
    }
}

/// <param name="StartMs">When the controller sent it.</param>
/// <param name="EndMs">When the controller heard that it was done.</param>
public readonly record struct TimedOperation(Operation Operation, double StartMs, double EndMs);
