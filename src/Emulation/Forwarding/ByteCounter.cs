namespace SwanOrleans.Emulation;

/// <summary>Counts a fluid: the bytes are the integral of the rates that flow past.</summary>
internal sealed class ByteCounter
{
    /// <summary>Packet counts are those of full Ethernet payloads.</summary>
    public const ulong PacketBytes = 1500;

    private const double BytesPerMegabit = 125_000;

    private DateTimeOffset _settledAt;
    private ulong _bytes;
    private double _fraction;
    private double _rateMbps;
    private int _streams;

    /// <summary>Starts a stream when <paramref name="sign"/> is 1, and ends it when that is -1.</summary>
    public void Feed(int sign, double rateMbps, DateTimeOffset now)
    {
        Settle(now);
        _streams += sign;
        _rateMbps = _streams == 0 ? 0 : _rateMbps + (sign * rateMbps);
    }

    public ulong Bytes(DateTimeOffset now)
    {
        Settle(now);
        return _bytes;
    }

    public void Reset(DateTimeOffset now) => (_settledAt, _bytes, _fraction) = (now, 0, 0);

    private void Settle(DateTimeOffset now)
    {
        var passed = _fraction + (Math.Max(0, _rateMbps) * BytesPerMegabit * (now - _settledAt).TotalSeconds);
        var whole = Math.Floor(passed);
        (_settledAt, _bytes, _fraction) = (now, _bytes + (ulong)whole, passed - whole);
    }
}
