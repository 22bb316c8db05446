using System.IO.Compression;

namespace SwanOrleans.Formats;

/// <summary>Unpacks gzip of one member or several, whole or not at all.</summary>
internal static class Gzip
{
    private const int MostRatio = 200;
    private const int MebibytesAtAnyRatio = 64;

    // GZipStream ends quietly where its input does. So we append a member of our own, which comes out only if the rest was whole.
    private static readonly byte[] Seal = [.. Enumerable.Repeat((byte)0xff, 64)];

    public static ReadOnlySpan<byte> Unpack(MemoryStream packed, string source)
    {
        var most = Math.Clamp(packed.Length * MostRatio, MebibytesAtAnyRatio << 20, InputText.MostMebibytes << 20);
        packed.Seek(0, SeekOrigin.End);
        using (var sealing = new GZipStream(packed, CompressionLevel.SmallestSize, leaveOpen: true))
        {
            sealing.Write(Seal);
        }

        try
        {
            // Measuring first costs a second pass, and spares a bomb any memory.
            var length = Measure(packed, most + Seal.Length) ?? throw new InputException(
                source, null, $"the gzip file unpacks to more than {most >> 20} MiB, the limit for one of its size; unpack or divide it");
            var bytes = new byte[length];
            using var unpacking = Open(packed);
            unpacking.ReadExactly(bytes);
            return bytes.AsSpan().EndsWith(Seal) ? bytes.AsSpan(..^Seal.Length) : throw Damaged(source);
        }
        catch (InvalidDataException)
        {
            throw Damaged(source);
        }
    }

    private static long? Measure(MemoryStream packed, long most)
    {
        using var unpacking = Open(packed);
        var piece = new byte[1 << 16];
        var length = 0L;
        while (length <= most && unpacking.Read(piece) is > 0 and var count)
        {
            length += count;
        }

        return length <= most ? length : null;
    }

    private static GZipStream Open(MemoryStream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }

    private static InputException Damaged(string source) =>
        new(source, null, "the gzip file is cut short or damaged; copy or pack it again");
}
