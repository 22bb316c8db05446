using System.Diagnostics.Metrics;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Metrics;

/// <summary>What this silo's controllers have done, over all their terms.</summary>
public sealed class RoundMetrics
{
    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 15, 30, 60, 120] };

    private readonly Counter<long> _takeovers;
    private readonly Counter<long> _rounds;
    private readonly Counter<long> _operations;
    private readonly Counter<long> _batches;
    private readonly Histogram<double> _duration;
    private readonly Histogram<double> _phaseDuration;

    public RoundMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(SwanMetrics.MeterName);
        _takeovers = meter.CreateCounter<long>("swan.takeovers", description: "Times that this silo became the controller.");
        _rounds = meter.CreateCounter<long>("swan.rounds", description: "Rounds that ended.");
        _operations = meter.CreateCounter<long>("swan.switch_operations", description: "Operations sent to switches.");
        _batches = meter.CreateCounter<long>("swan.switch_batches", description: "Batches of operations sent to switches.")
            .StartAtZero<BatchOutcome>("outcome");
        _duration = meter.CreateHistogram("swan.round_duration", "s", "Time that finished rounds took.", advice: Seconds);
        _phaseDuration = meter.CreateHistogram("swan.round_phase_duration", "s", "Time that their phases took.", advice: Seconds);

        _takeovers.Add(0);
        _operations.Add(0);
        foreach (var cause in Enum.GetValues<RoundCause>())
        {
            foreach (var state in Enum.GetValues<RoundState>().Where(state => state != RoundState.Running))
            {
                CountRounds(0, cause, state);
            }
        }
    }

    private enum BatchOutcome
    {
        Applied,
        Failed,
        Unanswered,
    }

    internal void CountTakeover() => _takeovers.Add(1);

    internal void Count(UpdateReport round)
    {
        CountRounds(1, round.Cause, round.State);
        foreach (var batch in round.Switches.SelectMany(lane => lane.Batches))
        {
            var outcome = !batch.IsAnswered ? BatchOutcome.Unanswered : batch.Error is null ? BatchOutcome.Applied : BatchOutcome.Failed;
            _batches.Add(1, Labels.Of("outcome", outcome));
            _operations.Add(batch.Added + batch.Moved + batch.Removed);
        }

        // A round that was cut short would make rounds look quicker than they are.
        if (round.State == RoundState.Finished)
        {
            _duration.Record(round.ElapsedMs / 1000);
            foreach (var phase in round.Phases)
            {
                _phaseDuration.Record((phase.EndMs - phase.StartMs) / 1000, Labels.Of("phase", phase.Phase));
            }
        }
    }

    private void CountRounds(int count, RoundCause cause, RoundState state) =>
        _rounds.Add(count, Labels.Of("cause", cause), Labels.Of("outcome", state));
}
