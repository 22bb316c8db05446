using System.IO.Compression;
using System.Text;

namespace SwanOrleans.Formats.Tests.Input;

public sealed class SavedBytesTests
{
    private readonly List<string> _warnings = [];

    [Fact]
    public void Gzip_is_known_by_its_content_and_may_have_several_members()
    {
        Assert.Equal("a,b\nZürich", Read([.. Packed("a,b\n"u8), .. Packed([]), .. Packed("Zürich"u8)]));
        Assert.Equal("Zürich", Read(Packed([0xff, 0xfe, .. Encoding.Unicode.GetBytes("Zürich")])));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void Gzip_cut_anywhere_inside_a_member_is_refused(CompressionLevel level)
    {
        var member = Packed(Encoding.UTF8.GetBytes(Samples.DemandsCsv), level);
        byte[] two = [.. member, .. member];

        Assert.All(
            Enumerable.Range(2, two.Length - 2).Where(length => length != member.Length),
            length => Assert.Contains("cut short or damaged", Refusal(two[..length])));
    }

    [Fact]
    public void Gzip_with_a_wrong_checksum_or_other_bytes_after_it_is_refused()
    {
        var packed = Packed("a,b"u8);
        Assert.Contains("damaged", Refusal([.. packed, .. "c,d"u8]));
        packed[^6] ^= 1;
        Assert.Contains("damaged", Refusal(packed));
    }

    [Fact]
    public void A_gzip_bomb_is_refused_without_being_unpacked_into_memory()
    {
        byte[] bomb = [.. Enumerable.Repeat(Packed(new byte[1 << 20], CompressionLevel.SmallestSize), 300).SelectMany(member => member)];
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("unpacks to more than 64 MiB", Refusal(bomb));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    [Fact]
    public void Standard_input_is_given_once()
    {
        var input = new StandardInput(() => Stream.Null);

        Assert.Same(Stream.Null, input.Take());
        Assert.Contains("read already", Assert.Throws<InputException>(input.Take).Message);
    }

    [Theory]
    [InlineData("Zürich")]
    [InlineData("Conceição")]
    [InlineData("L’Haÿ–Šibenik")]
    [InlineData("café")]
    public void Windows_1252_is_read_with_a_warning(string word)
    {
        Assert.Equal($"a\r\nb;{word}", Read(Encoded($"a\r\nb;{word}", 1252)));
        Assert.Equal($"file:2: the text is not UTF-8; read it as Windows-1252, which gives '{word}'", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("Уфа", 1251)]
    [InlineData("Wrocław", 1250)]
    [InlineData("Zürich", 850)]
    [InlineData("Zürich", 10000)]
    [InlineData("北京", 936)]
    [InlineData("東京", 932)]
    public void Another_code_page_is_refused(string word, int page) =>
        Assert.Matches("^file:2: .* save the file as UTF-8$", Refusal(Encoded($"a\n{word},b", page)));

    [Fact]
    public void Damaged_utf8_is_not_taken_for_a_code_page()
    {
        Assert.StartsWith("file:2: 0xFC is not utf-8", Refusal([.. "Zürich\nZ"u8, 0xfc, .. "rich"u8]));
        Assert.StartsWith("file:2: 0xFC is not utf-8", Refusal([0xef, 0xbb, 0xbf, .. "a\nZ"u8, 0xfc, .. "rich"u8]));
        Assert.StartsWith("file:1: 0xC3 is not utf-8", Refusal([.. "Zü"u8[..^1]]));
    }

    [Theory]
    [InlineData("PK\x03\x04\0\0xl/workbook.xml", "Excel workbook; save the sheet as CSV")]
    [InlineData("PK\x03\x04\0\0demands.csv", "zip archive; unpack")]
    [InlineData("\u00d0\u00cf\u0011\u00e0\u00a1", ".xls")]
    [InlineData("\u00fd7zXZ\0", "xz")]
    [InlineData("%PDF-1.7\n%\u00e2\u00e3", "PDF")]
    [InlineData("\u0089PNG\0\0", "not text")]
    public void A_binary_file_is_named(string start, string expected) =>
        Assert.Contains(expected, Refusal(Encoding.Latin1.GetBytes(start)));

    private static byte[] Encoded(string text, int page) => CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes(text);

    private static byte[] Packed(ReadOnlySpan<byte> bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private string Read(byte[] bytes) => InputText.Read(new MemoryStream(bytes), "file", _warnings.Add);

    private string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;
}
