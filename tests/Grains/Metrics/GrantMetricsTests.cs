using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Grains.Tests.Metrics;

public sealed class GrantMetricsTests : IDisposable
{
    private readonly ServiceProvider _services = new ServiceCollection().AddMetrics().BuildServiceProvider();
    private readonly FakeTimeProvider _time = new();
    private readonly MeterListener _listener = new();
    private readonly List<double> _seconds = [];
    private readonly GrantMetrics _metrics;

    public GrantMetricsTests()
    {
        var meters = _services.GetRequiredService<IMeterFactory>();
        _metrics = new(meters, _time);
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Scope == meters)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<double>((_, value, _, _) => _seconds.Add(value));
        _listener.Start();
    }

    [Fact]
    public void Times_from_many_threads_keep_their_buckets_and_their_sum()
    {
        double[] milliseconds = [0.6, 1, 1.001, 4000];

        Parallel.For(0, 40_000, n => _metrics.Time(TimeSpan.FromMicroseconds(Math.Round(1000 * milliseconds[n % 4]))));
        _time.Advance(TimeSpan.FromSeconds(2));

        Assert.Equal([(0.0008, 20_000), (0.001001, 10_000), (4, 10_000)], _seconds.CountBy(one => one).Select(one => (one.Key, one.Value)));
    }

    [Fact]
    public void A_request_allocates_nothing_and_does_not_reach_the_SDK()
    {
        Request();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var n = 0; n < 1000; n++)
        {
            Request();
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Empty(_seconds);

        void Request()
        {
            _metrics.Time(TimeSpan.FromMilliseconds(3));
            _metrics.Count(GrantOutcome.Granted);
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        _metrics.Dispose();
        _services.Dispose();
    }
}
