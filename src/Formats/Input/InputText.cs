namespace SwanOrleans.Formats;

/// <summary>The one place where bytes become text.</summary>
public static class InputText
{
    internal const int MostMebibytes = 512;

    private static readonly StandardInput Standard = new(Console.OpenStandardInput);

    /// <inheritdoc cref="Read(string, Action{string})"/>
    public static string Read(string path) => Read(path, _ => { });

    /// <summary>Reads a file, or standard input for <c>-</c>. It may be gzip, of Unicode or Windows-1252.</summary>
    /// <param name="warn">Hears that the text was taken for Windows-1252.</param>
    /// <exception cref="InputException">The file cannot be read, or is not text.</exception>
    public static string Read(string path, Action<string> warn)
    {
        if (path != "-" && Directory.Exists(path))
        {
            throw new InputException(path, null, "this is a folder; name a file in it");
        }

        try
        {
            using var stream = path == "-" ? Standard.Take() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return Read(stream, path, warn);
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

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32, and drops a byte-order mark. It unpacks nothing and guesses no code page.</summary>
    /// <exception cref="InputException">The bytes are something else.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string source) => TextDecoder.Decode(bytes, source, null);

    internal static string Read(Stream stream, string source, Action<string> warn)
    {
        using var bytes = ReadAll(stream, source);
        var content = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        return TextDecoder.Decode(content is [0x1f, 0x8b, ..] ? Gzip.Unpack(bytes, source) : content, source, warn);
    }

    private static MemoryStream ReadAll(Stream stream, string source)
    {
        // A pipe has no length to ask for, and a file may grow.
        var bytes = new MemoryStream(Checked(stream.CanSeek ? stream.Length : 0));
        var piece = new byte[1 << 16];
        while (stream.Read(piece) is > 0 and var count)
        {
            Checked(bytes.Length + count);
            bytes.Write(piece, 0, count);
        }

        return bytes;

        int Checked(long length) => length <= MostMebibytes << 20
            ? (int)length
            : throw new InputException(source, null, $"the file is larger than the limit of {MostMebibytes} MiB; divide it");
    }
}
