using System.Buffers;
using System.Text;

namespace SwanOrleans.Formats;

/// <summary>Finds the encoding of a text from its bytes.</summary>
internal static class TextDecoder
{
    private static readonly Encoding Utf8 = new UTF8Encoding(true, true);
    private static readonly Encoding Utf16Little = new UnicodeEncoding(false, true, true);
    private static readonly Encoding Utf16Big = new UnicodeEncoding(true, true, true);

    // UTF-32 comes before UTF-16, because its little-endian mark begins with the other's.
    private static readonly Encoding[] Marked =
        [Utf8, new UTF32Encoding(false, true, true), new UTF32Encoding(true, true, true), Utf16Little, Utf16Big];

    /// <param name="warn">Null refuses Windows-1252, which is only ever a guess.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string source, Action<string>? warn)
    {
        var encoding = Detect(bytes);
        try
        {
            var text = encoding.GetString(bytes.StartsWith(encoding.Preamble) ? bytes[encoding.Preamble.Length..] : bytes);
            return text.Contains('\0') ? throw NotText(bytes, source) : text.TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            if (BinaryFiles.Explain(bytes) is not null || (encoding == Utf8 && bytes.Contains((byte)0)))
            {
                throw NotText(bytes, source);
            }

            var marked = bytes.StartsWith(encoding.Preamble);
            if (encoding == Utf8 && !marked && warn is not null && !HasUtf8Sequence(bytes))
            {
                return Windows1252.Decode(bytes, source, warn);
            }

            var index = Math.Clamp(error.Index + (marked ? encoding.Preamble.Length : 0), 0, bytes.Length);
            var found = Convert.ToHexString(error.BytesUnknown ?? []);
            throw new InputException(
                source,
                encoding == Utf8 ? LineOf(bytes, index) : null,
                $"0x{found} is not {encoding.WebName} text; mend what is damaged or in another encoding, and save the file as UTF-8");
        }
    }

    public static int LineOf(ReadOnlySpan<byte> bytes, int index) =>
        Math.Max(bytes[..index].Count((byte)'\n'), bytes[..index].Count((byte)'\r')) + 1;

    private static InputException NotText(ReadOnlySpan<byte> bytes, string source) =>
        new(source, null, BinaryFiles.Explain(bytes) ?? "this is not text, for it has NUL bytes; save the file as UTF-8 text");

    // Text in a code page hardly ever forms one, so a single sequence shows damaged UTF-8. So does one that the end cuts short.
    private static bool HasUtf8Sequence(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOfAnyInRange((byte)0xc2, (byte)0xf4) is >= 0 and var at)
        {
            bytes = bytes[at..];
            var status = Rune.DecodeFromUtf8(bytes, out _, out var length);
            if (status == OperationStatus.Done || bytes is [0xc2 or 0xc3] || (length > 1 && length == bytes.Length))
            {
                return true;
            }

            bytes = bytes[1..];
        }

        return false;
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        // Every format begins with ASCII, which gives away UTF-16 that has no mark.
        return bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Utf16Little,
            [0, not 0, 0, not 0, ..] => Utf16Big,
            _ => Utf8,
        };
    }
}
