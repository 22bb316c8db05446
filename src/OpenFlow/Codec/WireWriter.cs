using System.Buffers.Binary;

namespace SwanOrleans.OpenFlow;

/// <summary>Writes big-endian fields, and goes back to fill in lengths.</summary>
internal sealed class WireWriter
{
    private byte[] _buffer = new byte[256];

    public int Length { get; private set; }

    public ReadOnlyMemory<byte> Written => _buffer.AsMemory(0, Length);

    public WireWriter U8(byte value) => Bytes([value]);

    public WireWriter U16(ushort value)
    {
        BinaryPrimitives.WriteUInt16BigEndian(Append(2), value);
        return this;
    }

    public WireWriter U32(uint value) => U16((ushort)(value >> 16)).U16((ushort)value);

    public WireWriter U64(ulong value) => U32((uint)(value >> 32)).U32((uint)value);

    public WireWriter Duration(TimeSpan value) =>
        U32((uint)(value.Ticks / TimeSpan.TicksPerSecond)).U32((uint)(value.Ticks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick));

    public WireWriter Bytes(ReadOnlySpan<byte> value)
    {
        value.CopyTo(Append(value.Length));
        return this;
    }

    public WireWriter Pad(int count)
    {
        Append(count);
        return this;
    }

    /// <summary>Pads the structure that began at <paramref name="start"/> to a multiple of eight bytes.</summary>
    public WireWriter Align(int start) => Pad((start - Length) & 7);

    public WireWriter Each<T>(ValueList<T> items, Action<WireWriter, T> write)
    {
        foreach (var item in items.Span)
        {
            write(this, item);
        }

        return this;
    }

    /// <summary>Fills in the length, <paramref name="offset"/> bytes into the structure that began at <paramref name="start"/>.</summary>
    public WireWriter Close(int start, int offset)
    {
        var length = Length - start;
        if (length > ushort.MaxValue)
        {
            throw new ArgumentException($"An OpenFlow message holds at most {ushort.MaxValue} bytes, and this one needs {length}.");
        }

        BinaryPrimitives.WriteUInt16BigEndian(_buffer.AsSpan(start + offset), (ushort)length);
        return this;
    }

    private Span<byte> Append(int count)
    {
        if (Length + count > _buffer.Length)
        {
            Array.Resize(ref _buffer, 2 * (Length + count));
        }

        Length += count;
        return _buffer.AsSpan(Length - count, count);
    }
}
