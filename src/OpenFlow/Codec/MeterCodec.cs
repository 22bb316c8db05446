namespace SwanOrleans.OpenFlow;

/// <summary>Meters, as they are written to a switch and as it lists them.</summary>
internal static class MeterCodec
{
    private const ushort BandBytes = 16;

    public static WireWriter MeterMod(this WireWriter writer, MeterMod mod) => writer.U16((ushort)mod.Command).Meter(mod.Meter);

    public static MeterMod ReadMod(ref WireReader body) => new((MeterModCommand)body.U16(), ReadMeter(ref body));

    public static void WriteConfig(WireWriter writer, MeterEntry meter)
    {
        var start = writer.Length;
        writer.Pad(2).Meter(meter).Close(start, 0);
    }

    public static MeterEntry ReadConfig(ref WireReader reader)
    {
        var body = reader.Sized(0);
        return ReadMeter(ref body);
    }

    public static void WriteFeatures(WireWriter writer, MeterFeatures features) => writer
        .U32(features.MaxMeter).U32(features.BandTypes).U32((uint)features.Capabilities)
        .U8(features.MaxBands).U8(features.MaxColours).Pad(2);

    public static MeterFeatures ReadFeatures(ref WireReader reader)
    {
        var features = new MeterFeatures(reader.U32(), reader.U32(), (MeterOptions)reader.U32(), reader.U8(), reader.U8());
        reader.Skip(2);
        return features;
    }

    private static WireWriter Meter(this WireWriter writer, MeterEntry meter) =>
        writer.U16((ushort)meter.Options).U32(meter.MeterId).Each(meter.Bands, WriteBand);

    private static MeterEntry ReadMeter(ref WireReader body)
    {
        var options = (MeterOptions)body.U16();
        return new(body.U32(), options, body.ToEnd(ReadBand));
    }

    private static void WriteBand(WireWriter writer, MeterBand band) =>
        writer.U16((ushort)band.Type).U16(BandBytes).U32(band.Rate).U32(band.Burst).U8(band.PrecedenceLevels).Pad(3);

    /// <summary>Of an experimenter's band only the rate and the burst are kept.</summary>
    private static MeterBand ReadBand(ref WireReader reader)
    {
        var type = (BandType)reader.U16();
        var body = reader.Sized(2);
        return new(type, body.U32(), body.U32(), type == BandType.DscpRemark ? body.U8() : default);
    }
}
