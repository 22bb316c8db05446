using System.Diagnostics.Metrics;

namespace SwanOrleans.Grains.Metrics;

public enum GrantOutcome
{
    Granted,

    /// <summary>The request was wrong.</summary>
    Refused,

    /// <summary>The host's shim got no grant from the broker.</summary>
    Failed,

    /// <summary>The HTTP API got no answer from the host's shim.</summary>
    Unreachable,
}

/// <summary>
/// Counts and times requests for grants, at one atomic addition each. The SDK's histogram takes a lock, so times are gathered by bucket
/// and handed to it later, each as its bucket's mean. That leaves its counts and its sum as they would have been.
/// </summary>
public sealed class GrantMetrics : IDisposable
{
    /// <summary>A bucket has its microseconds in these low bits and its count above them, so that the two change together.</summary>
    private const int SumBits = 40;

    private static readonly TimeSpan HandOverEvery = TimeSpan.FromSeconds(1);
    private static readonly double[] BoundsSeconds = [0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5];

    private readonly long[] _outcomes = new long[Enum.GetValues<GrantOutcome>().Length];
    private readonly ulong[] _buckets = new ulong[BoundsSeconds.Length + 1];
    private readonly Histogram<double> _duration;
    private readonly ITimer _timer;

    public GrantMetrics(IMeterFactory meters, TimeProvider time)
    {
        var meter = meters.Create(SwanMetrics.MeterName);
        _duration = meter.CreateHistogram<double>(
            "swan.grant_duration",
            "s",
            "Time until a request had its broker's answer, without any wait for a change.",
            advice: new() { HistogramBucketBoundaries = BoundsSeconds });
        meter.CreateObservableCounter("swan.grant_requests", ReadOutcomes, description: "Hosts' requests for grants.");
        _timer = time.CreateTimer(_ => HandOver(), null, HandOverEvery, HandOverEvery);
    }

    public void Count(GrantOutcome outcome) => Interlocked.Increment(ref _outcomes[(int)outcome]);

    public void Dispose() => _timer.Dispose();

    internal void Time(TimeSpan elapsed)
    {
        var microseconds = (ulong)(elapsed.Ticks / TimeSpan.TicksPerMicrosecond);
        var found = BoundsSeconds.AsSpan().BinarySearch(microseconds / 1e6);
        Interlocked.Add(ref _buckets[found < 0 ? ~found : found], (1UL << SumBits) + microseconds);
    }

    private IEnumerable<Measurement<long>> ReadOutcomes() => Enum.GetValues<GrantOutcome>()
        .Select(outcome => new Measurement<long>(Volatile.Read(ref _outcomes[(int)outcome]), Labels.Of("outcome", outcome)));

    private void HandOver()
    {
        foreach (ref var bucket in _buckets.AsSpan())
        {
            var gathered = Interlocked.Exchange(ref bucket, 0);
            var (count, microseconds) = (gathered >> SumBits, gathered & ((1UL << SumBits) - 1));
            for (var left = count; left > 0; left--)
            {
                _duration.Record((double)microseconds / count / 1e6);
            }
        }
    }
}
