using SwanOrleans.Broker;

namespace SwanOrleans.Agent.Kernel;

/// <summary>How one lane is shaped.</summary>
/// <param name="MostQueuedBytes">What its queue may be holding. Lowering a queue's limit leaves what is in it.</param>
internal sealed record Shape(double RateMbps, int FrameBytes, long MostQueuedBytes)
{
    /// <summary>Below this a few packets would outlast the grant, so it counts as none.</summary>
    public const double LeastMbps = 0.01;

    public const int EthernetHeaderBytes = 14;

    private const double MostMbps = 1e6;
    private const double BurstSeconds = 0.01;
    private const double QueueSeconds = 0.2;
    private const long MostBytes = 16 << 20;

    public long BitsPerSecond => (long)(RateMbps * 1e6);

    public long BurstBytes => Math.Min(MostBytes, (long)(BytesPerSecond * BurstSeconds) + FrameBytes);

    public long QueueBytes => Math.Clamp((long)(BytesPerSecond * QueueSeconds), 4L * FrameBytes, MostBytes);

    /// <summary>For how long packets go on leaving once no more are let in.</summary>
    public TimeSpan DrainTime => TimeSpan.FromSeconds((MostQueuedBytes + BurstBytes) / BytesPerSecond);

    private double BytesPerSecond => RateMbps * DemandMeter.BytesPerMegabit;

    /// <summary>If <see cref="MostQueuedBytes"/> comes out lower than before, the queue must be emptied.</summary>
    public static Shape Of(double rateMbps, int mtu, Shape? before)
    {
        var shape = new Shape(Math.Min(rateMbps, MostMbps), mtu + EthernetHeaderBytes, 0);
        var kept = before?.MostQueuedBytes <= 2 * shape.QueueBytes ? before.MostQueuedBytes : 0;
        return shape with { MostQueuedBytes = Math.Max(kept, shape.QueueBytes) };
    }
}
