namespace SwanOrleans.Formats;

/// <summary>Knows the files that people give in place of text.</summary>
internal static class BinaryFiles
{
    private const string SaveSheet = "save the sheet as CSV";
    private const string Unpack = "unpack it, and name a file from it";

    /// <summary>What the file is and what to do about it, or null for no known kind.</summary>
    public static string? Explain(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x50, 0x4b, 3, 4, ..] when bytes.IndexOf("xl/workbook"u8) >= 0 => $"this is an Excel workbook; {SaveSheet}",
        [0x50, 0x4b, 3, 4, ..] when bytes.IndexOf("opendocument.spreadsheet"u8) >= 0 => $"this is an OpenDocument workbook; {SaveSheet}",
        [0x50, 0x4b, 3 or 5, 4 or 6, ..] => $"this is a zip archive; {Unpack}",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => $"this is an Office file, such as .xls; {SaveSheet}",
        [0x1f, 0x8b, ..] => "this is packed with gzip; unpack it",
        [0x42, 0x5a, 0x68, _, 0x31, 0x41, ..] => "this is packed with bzip2; unpack it, or use gzip",
        [0xfd, 0x37, 0x7a, 0x58, 0x5a, ..] => "this is packed with xz; unpack it, or use gzip",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "this is packed with zstd; unpack it, or use gzip",
        [0x37, 0x7a, 0xbc, 0xaf, ..] => $"this is a 7z archive; {Unpack}",
        { Length: > 257 } when bytes[257..].StartsWith("ustar"u8) => $"this is a tar archive; {Unpack}",
        _ when bytes.StartsWith("%PDF-"u8) => "this is a PDF; export its table as CSV",
        _ when bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) => "this is a Parquet file; export it as CSV",
        _ => null,
    };
}
