namespace SwanOrleans.OpenFlow;

/// <summary>A packet that is above the rates of some bands meets the highest of them.</summary>
public sealed record MeterEntry(uint MeterId, MeterOptions Options = MeterOptions.None, ValueList<MeterBand> Bands = default);

/// <param name="Burst">Counts only with <see cref="MeterOptions.Burst"/>.</param>
/// <param name="PrecedenceLevels">By how much a remark band raises the drop precedence.</param>
public sealed record MeterBand(BandType Type, uint Rate, uint Burst = 0, byte PrecedenceLevels = 0);

/// <summary>Adds, replaces or deletes a meter. Deleting a meter deletes the rules that use it.</summary>
public sealed record MeterMod(MeterModCommand Command, MeterEntry Meter) : Message;

/// <param name="MaxMeter">The highest id. The lowest is 1.</param>
/// <param name="BandTypes">Bit n is set if it has the band of type n.</param>
public sealed record MeterFeatures(uint MaxMeter, uint BandTypes, MeterOptions Capabilities, byte MaxBands, byte MaxColours = 0)
{
    public static uint Bit(BandType type) => 1u << (int)type;

    public bool Has(BandType type) => (BandTypes & Bit(type)) != 0;
}

public enum MeterModCommand
{
    Add,
    Modify,
    Delete,
}

public enum BandType
{
    Drop = 1,
    DscpRemark = 2,
}

[Flags]
public enum MeterOptions
{
    None = 0,
    Kbps = 1,
    PacketsPerSecond = 2,
    Burst = 4,
    Stats = 8,
}
