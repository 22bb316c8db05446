using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>A meter of one band. It passes a fluid up to its rate, the same share of every stream.</summary>
internal sealed class Meter(MeterEntry entry)
{
    public MeterEntry Entry { get; set; } = entry;

    public MeterBand Band => Entry.Bands[0];

    /// <summary>The share of what it is offered that is within its rate.</summary>
    public double WithinShare { get; private set; } = 1;

    public TablePlace Place => new(this, default);

    /// <returns>Whether <see cref="WithinShare"/> has changed.</returns>
    public bool Offer(double rateMbps) => WithinShare != (WithinShare = Math.Min(1, Band.Rate / 1e3 / rateMbps));
}
