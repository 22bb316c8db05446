namespace SwanOrleans.Formats.Tests.Tables;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("oslo", "oslo")]
    [InlineData(null, "")]
    [InlineData("a, \"b\"", "\"a, \"\"b\"\"\"")]
    [InlineData("a;b", "\"a;b\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+a", "'+a")]
    [InlineData("-a", "'-a")]
    [InlineData("@a", "'@a")]
    [InlineData("'t Zand", "''t Zand")]
    [InlineData(" =a", "\"' =a\"")]
    [InlineData("\ta", "\"'\ta\"")]
    [InlineData("\ra", "\"'\ra\"")]
    public void A_text_stays_text_and_a_number_stays_a_number(string? text, string cell)
    {
        using var output = new StringWriter { NewLine = "\n" };

        new CsvWriter(output).Text(text).Number(-1.5).Number(1 / 3.0, "0.##").Number(null).Flag(true).EndRow();

        Assert.Equal($"{cell},-1.5,0.33,,true\n", output.ToString());
    }

    [Fact]
    public void A_quoted_cell_is_guarded_too() => Assert.Equal("\"'=1+1,\"\"x\"\"\"", CsvWriter.Quoted("=1+1,\"x\""));
}
