using System.Diagnostics;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Reporting;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class RoundTracerTests : IDisposable
{
    private readonly ActivitySource _source = new(nameof(RoundTracerTests));
    private readonly List<Activity> _exported = [];
    private readonly ActivityListener _listener;

    public RoundTracerTests() => ActivitySource.AddActivityListener(_listener = new()
    {
        ShouldListenTo = source => source == _source,
        Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
        ActivityStopped = span => _exported.AddRange(span.Recorded ? [span] : []),
    });

    [Fact]
    public void Of_many_batches_the_failed_and_the_slowest_get_spans()
    {
        var tracer = new RoundTracer(_source, () => 1);
        ImmutableArray<SwitchTimeline> switches =
            [.. Enumerable.Range(0, 1000).Select(n => new SwitchTimeline($"{n}", [new(0, n, 1, 0, 0, true, n == 0 ? "full" : null)]))];

        using (var root = tracer.Begin())
        {
            ImmutableArray<PhaseSpan> phases = [new(RoundPhase.Update, 0, 999)];
            tracer.Ended(new(1, RoundCause.Link, RoundState.Failed, DateTimeOffset.UtcNow, 999, phases, [], switches));
            Assert.Same(root, Activity.Current);
        }

        Assert.Equal(
            Enumerable.Range(1001 - RoundTracer.MostBatches, RoundTracer.MostBatches - 1).Prepend(0),
            _exported.Where(span => span.DisplayName == "switch batch").Select(span => (int)span.Duration.TotalMilliseconds).Order());
        Assert.Equal(1000, _exported[^1].GetTagItem("swan.round.batches"));
    }

    [Fact]
    public void A_turn_without_a_round_exports_nothing()
    {
        new RoundTracer(_source, () => 1).Begin().Dispose();

        Assert.Empty(_exported);
    }

    [Fact]
    public void Without_an_exporter_a_round_still_has_an_id_for_its_log_lines()
    {
        using var root = new RoundTracer(null, () => 1).Begin();

        Assert.NotEqual(default, Activity.Current?.TraceId ?? default);
    }

    public void Dispose()
    {
        _listener.Dispose();
        _source.Dispose();
    }
}
