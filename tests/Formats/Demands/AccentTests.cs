namespace SwanOrleans.Formats.Tests.Demands;

public sealed class AccentTests
{
    [Theory]
    [InlineData("São Paulo", "Sa\u0303o Paulo")]
    [InlineData("Zu\u0308rich", "ZÜRICH")]
    [InlineData("Plzeň", "plzen\u030c")]
    public void An_accent_may_be_part_of_its_letter_or_follow_it(string site, string written) =>
        Assert.Equal(site, Assert.Single(Reading.Of($"src,dst,rate\n{written},b,1", Reading.NetworkOf(site, "b")).All()).Source);

    [Fact]
    public void Sites_that_differ_only_so_are_told_apart_by_their_exact_spelling()
    {
        var network = Reading.NetworkOf("São", "Sa\u0303o", "b");

        Assert.Equal("Sa\u0303o", Assert.Single(Reading.Of("src,dst,rate\nSa\u0303o,b,1", network).All()).Source);
        Assert.Contains("write it exactly", Reading.FaultOf("src,dst,rate\nsão,b,1", network));
    }

    [Fact]
    public void The_warning_of_Windows_1252_shows_the_word_without_the_XML_round_it()
    {
        var warnings = new List<string>();
        using var stream = new MemoryStream([.. "<meta><origin>K"u8, 0xf6, .. "ln</origin></meta>"u8]);

        InputText.Read(stream, "xml", warnings.Add);

        Assert.EndsWith("which gives 'Köln'", Assert.Single(warnings));
    }
}
