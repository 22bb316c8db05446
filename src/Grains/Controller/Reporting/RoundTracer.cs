using System.Diagnostics;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>
/// Makes a trace of each round. Only the root is open while the round runs, which gives the controller's log lines its id. The other
/// spans are written from the timeline afterwards, so no grain call carries a context.
/// </summary>
/// <param name="source">Null when traces go nowhere. A round then still has an id for its log lines.</param>
internal sealed class RoundTracer(ActivitySource? source, Func<long> epoch)
{
    public const int MostBatches = 200;

    private const int MostWaits = 50;
    private const string Root = "round";

    private Activity? _root;

    /// <summary>The round is the caller's current activity until the result is disposed.</summary>
    public Activity Begin()
    {
        Activity.Current = null;
        _root = source?.StartActivity(Root);

        // With no network there turns out to be no round, and nothing is to be exported.
        _root?.ActivityTraceFlags = ActivityTraceFlags.None;
        return _root ?? new Activity(Root).Start();
    }

    public void Ended(UpdateReport round)
    {
        if (_root is not { IsAllDataRequested: true } root)
        {
            return;
        }

        var batches = round.Switches.SelectMany(lane => lane.Batches, (lane, batch) => (Switch: lane.Name, Batch: batch)).ToList();
        root.ActivityTraceFlags = ActivityTraceFlags.Recorded;
        root.SetTag("swan.round.number", round.Round)
            .SetTag("swan.round.cause", Labels.Word(round.Cause))
            .SetTag("swan.round.outcome", Labels.Word(round.State))
            .SetTag("swan.round.batches", batches.Count)
            .SetTag("swan.epoch", epoch());

        var phases = round.Phases.Select(phase => (phase.StartMs, Span: Write(root, Labels.Word(phase.Phase), phase.StartMs, phase.EndMs)))
            .ToList();
        foreach (var wait in round.Hosts.OrderByDescending(wait => wait.EndMs - wait.StartMs).Take(MostWaits))
        {
            Write(PhaseAt(wait.StartMs), "wait for hosts", wait.StartMs, wait.EndMs);
        }

        var worstFirst = batches.OrderByDescending(sent => (FaultOf(sent.Batch) is not null, sent.Batch.EndMs - sent.Batch.StartMs));
        foreach (var (name, batch) in worstFirst.Take(MostBatches))
        {
            Write(PhaseAt(batch.StartMs), "switch batch", batch.StartMs, batch.EndMs, span => span
                .SetTag("swan.switch", name)
                .SetTag("swan.batch.added", batch.Added)
                .SetTag("swan.batch.moved", batch.Moved)
                .SetTag("swan.batch.removed", batch.Removed)
                .SetStatus(FaultOf(batch) is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error, FaultOf(batch)));
        }

        Activity PhaseAt(double ms) => phases.Last(phase => phase.StartMs <= ms).Span ?? root;

        Activity? Write(Activity parent, string name, double startMs, double endMs, Action<Activity>? describe = null)
        {
            using var span =
                root.Source.StartActivity(name, ActivityKind.Internal, parent.Context, startTime: round.Started.AddMilliseconds(startMs));
            if (span is not null)
            {
                describe?.Invoke(span);
                span.SetEndTime(round.Started.AddMilliseconds(endMs).UtcDateTime);
            }

            return span;
        }
    }

    public void Failed(Exception failure) =>
        _root?.SetStatus(ActivityStatusCode.Error, failure.Message).SetTag("error.type", failure.GetType().Name);

    private static string? FaultOf(BatchSpan batch) => batch.IsAnswered ? batch.Error : "The round had no answer from the switch.";
}
