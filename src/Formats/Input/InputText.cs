using System.Text;

namespace SwanOrleans.Formats;

/// <summary>The one place where bytes become text.</summary>
public static class InputText
{
    private const int MostMebibytes = 512;

    // UTF-32 comes before UTF-16, because its little-endian mark begins with the other's.
    private static readonly Encoding Utf8 = new UTF8Encoding(true, true);
    private static readonly Encoding Utf16Little = new UnicodeEncoding(false, true, true);
    private static readonly Encoding Utf16Big = new UnicodeEncoding(true, true, true);
    private static readonly Encoding[] Marked =
        [Utf8, new UTF32Encoding(false, true, true), new UTF32Encoding(true, true, true), Utf16Little, Utf16Big];

    /// <exception cref="InputException">The file cannot be read, or is not text.</exception>
    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, null, "this is a folder; name a file in it");
        }

        try
        {
            // Read in pieces, because a pipe has no length to ask for.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            var piece = new byte[1 << 16];
            while (file.Read(piece) is > 0 and var count)
            {
                if (bytes.Length + count > MostMebibytes << 20)
                {
                    throw new InputException(path, null, $"the file is larger than the limit of {MostMebibytes} MiB; divide it");
                }

                bytes.Write(piece, 0, count);
            }

            return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, null, "no such file; check the path");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, null, $"cannot read the file: {error.Message}");
        }
    }

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32, and drops a byte-order mark.</summary>
    /// <exception cref="InputException">The bytes are something else.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string source)
    {
        string text;
        var encoding = Detect(bytes);
        try
        {
            text = encoding.GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException error)
        {
            int? line = encoding == Utf8 ? bytes[..Math.Clamp(error.Index, 0, bytes.Length)].Count((byte)'\n') + 1 : null;
            var found = Convert.ToHexString(error.BytesUnknown ?? []);
            throw new InputException(source, line, $"0x{found} is not {encoding.WebName} text; save the file as UTF-8");
        }

        return text.Contains('\0') ? throw new InputException(source, null, "this is not text; save the file as UTF-8 text") : text;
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
