using System.Buffers.Binary;

namespace SwanOrleans.OpenFlow;

internal delegate T ItemReader<T>(ref WireReader reader);

/// <summary>Reads big-endian fields. Every read goes through <see cref="Take"/>, the decoder's one check of bounds.</summary>
internal ref struct WireReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    public readonly int Remaining => _rest.Length;

    public readonly ReadOnlySpan<byte> Unread => _rest;

    public byte U8() => Take(1)[0];

    public ushort U16() => BinaryPrimitives.ReadUInt16BigEndian(Take(2));

    public uint U32() => BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    public ulong U64() => BinaryPrimitives.ReadUInt64BigEndian(Take(8));

    public TimeSpan Duration() => TimeSpan.FromSeconds(U32()) + TimeSpan.FromTicks(U32() / TimeSpan.NanosecondsPerTick);

    public void Skip(int count) => Take(count);

    /// <summary>Skips what pads a structure of this length to a multiple of eight bytes.</summary>
    public void SkipPadding(int length) => Take(-length & 7);

    public ValueList<byte> Rest() => new(Take(Remaining));

    public ReadOnlySpan<byte> Take(int count)
    {
        if (count < 0 || count > _rest.Length)
        {
            throw new MalformedMessageException($"A length in the message is wrong: it calls for {count} bytes, and {Remaining} are left.");
        }

        var taken = _rest[..count];
        _rest = _rest[count..];
        return taken;
    }

    /// <summary>Reads a structure's length, which lies <paramref name="offset"/> bytes into it, and gives the rest of it.</summary>
    public WireReader Sized(int offset) => new(Take(U16() - offset - sizeof(ushort)));

    public ValueList<T> ToEnd<T>(ItemReader<T> read)
    {
        var items = new List<T>();
        while (Remaining > 0)
        {
            items.Add(read(ref this));
        }

        return [.. items];
    }
}
