using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>Where the control loop posts what operators may want to see.</summary>
/// <remarks>It expects to be called on one thread at a time, as within a grain.</remarks>
internal sealed class ControllerBoard(RoundHistory history, TimeProvider time)
{
    private RoundTimeline? _running;
    private RoundTimeline? _lastUpdate;

    /// <summary>A round has ended, whatever became of it.</summary>
    public event Action<UpdateReport>? Ended;

    /// <summary>Null until this controller has finished a round, or looked at the network during a pause. Any thread may read it.</summary>
    public Situation? Situation { get; private set; }

    public DateTimeOffset? FinishedAt { get; private set; }

    /// <summary>Most rounds leave the switches alone, and would soon hide the last that did not.</summary>
    public UpdateReport? Update =>
        (_running is { HasChangedSwitches: true } or { IsWaitingForHosts: true } ? _running : _lastUpdate)?.Report();

    public RoundTimeline RoundStarted(long number, RoundCause cause) => _running = new(number, cause, time);

    public void RoundFinished(RoundOutcome outcome)
    {
        var (round, _, situation, countedMbps) = outcome;
        (Situation, FinishedAt) = (situation, time.GetUtcNow());
        history.Add(new(
            round.Number,
            FinishedAt.Value,
            round.Cause,
            situation.DemandMbps,
            situation.CarriedMbps,
            countedMbps,
            round.PeakLoad,
            round.Steps,
            round.Operations,
            round.Elapsed.TotalMilliseconds));
    }

    /// <summary>It follows every start, whatever became of the round.</summary>
    public void RoundEnded(RoundState state)
    {
        _running!.End(state);
        Ended?.Invoke(_running.Report());
        (_lastUpdate, _running) = (_running.HasChangedSwitches ? _running : _lastUpdate, null);
    }

    public void Looked(Situation found) => Situation = found;

    public void ToppedUp(Plan plan, TrafficView traffic) => Situation = Situation?.At(plan, traffic);
}
