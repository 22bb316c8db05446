using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>Notes what one round does, and when.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class RoundTimeline(long number, RoundCause cause, TimeProvider time)
{
    private const double UnderWay = double.PositiveInfinity;

    private readonly DateTimeOffset _started = time.GetUtcNow();
    private readonly List<PhaseSpan> _phases = [new(RoundPhase.Survey, 0, UnderWay)];
    private readonly List<WaitSpan> _waits = [];
    private readonly OrderedDictionary<string, List<BatchSpan>> _batches = [];
    private RoundState _state;
    private double _endMs = UnderWay;

    /// <summary>The timestamp from before the survey.</summary>
    public long StartedAt { get; } = time.GetTimestamp();

    public RoundCause Cause => cause;

    public bool HasChangedSwitches => _batches.Count > 0;

    public bool IsWaitingForHosts => _waits is [.., { EndMs: UnderWay }];

    private double NowMs => Math.Min(_endMs, time.GetElapsedTime(StartedAt).TotalMilliseconds);

    public void Enter(RoundPhase phase)
    {
        var nowMs = NowMs;
        _phases[^1] = _phases[^1] with { EndMs = nowMs };
        _phases.Add(new(phase, nowMs, UnderWay));
    }

    public void WaitForHosts(bool isWaiting)
    {
        if (isWaiting)
        {
            _waits.Add(new(NowMs, UnderWay));
        }
        else
        {
            _waits[^1] = _waits[^1] with { EndMs = NowMs };
        }
    }

    public async Task<SwitchAck> WatchAsync(string switchName, TableChange change, Task<SwitchAck> applying)
    {
        _batches.TryAdd(switchName, []);
        var batches = _batches[switchName];
        var at = batches.Count;
        batches.Add(new(NowMs, UnderWay, change.PutLabels.Length, change.Ingress.Length, change.RemoveLabels.Length, false, null));
        var ack = await applying;
        batches[at] = batches[at] with { EndMs = NowMs, IsAnswered = true, Error = ack.Error };
        return ack;
    }

    public void End(RoundState state) => (_endMs, _state) = (NowMs, state);

    public UpdateReport Report()
    {
        var nowMs = NowMs;
        return new(
            number,
            cause,
            _state,
            _started,
            nowMs,
            [.. _phases.Select(phase => phase with { EndMs = Math.Min(phase.EndMs, nowMs) })],
            [.. _waits.Select(wait => wait with { EndMs = Math.Min(wait.EndMs, nowMs) })],
            [.. _batches.Select(lane =>
                new SwitchTimeline(lane.Key, [.. lane.Value.Select(batch => batch with { EndMs = Math.Min(batch.EndMs, nowMs) })]))]);
    }
}
