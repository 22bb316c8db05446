using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>What the controller can use of a switch's meters.</summary>
internal sealed record MeterSupport(uint MaxMeter, bool Drops, bool Remarks)
{
    public static MeterSupport None { get; } = new(0, false, false);

    public Metering Metering => Remarks ? Metering.Remark : Drops ? Metering.Drop : Metering.None;

    /// <summary>A meter has no cookie, and its id cannot pass the switch's count of them. So ours are the upper half of the ids.</summary>
    public IEnumerable<uint> OurIds => MaxMeter == 0 ? [] : Enumerable.Sequence((MaxMeter / 2) + 1, MaxMeter, 1u);

    public static MeterSupport Of(MeterFeatures features, byte tables) =>
        features is { MaxMeter: > 0, MaxBands: > 0 } && features.Capabilities.HasFlag(MeterOptions.Kbps)
        && tables > ExcessLayout.ChoiceTable
            ? new(Math.Min(features.MaxMeter, Reserved.MaxMeter), features.Has(BandType.Drop), features.Has(BandType.DscpRemark))
            : None;

    public bool IsOurs(MeterEntry meter) => meter.MeterId > MaxMeter / 2 && meter.MeterId <= MaxMeter;

    /// <summary>It leaves the size of a burst to the switch.</summary>
    public MeterEntry MeterFor(uint meterId, uint rateKbps) => new(
        meterId, MeterOptions.Kbps, [Remarks ? new(BandType.DscpRemark, rateKbps, PrecedenceLevels: 1) : new(BandType.Drop, rateKbps)]);
}
