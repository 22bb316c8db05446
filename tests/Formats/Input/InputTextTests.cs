using System.Text;

namespace SwanOrleans.Formats.Tests.Input;

public sealed class InputTextTests
{
    private const string Text = "name: Zürich\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void Unicode_is_decoded_with_or_without_a_mark(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Text, InputText.Decode([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)], "file"));
    }

    [Fact]
    public void A_code_page_is_not_guessed_for_bytes_that_come_from_no_file() => Assert.StartsWith(
        "file:2: 0xFC is not utf-8",
        Assert.Throws<InputException>(() => InputText.Decode(Encoding.Latin1.GetBytes("\n" + Text), "file")).Message);

    [Fact]
    public void A_folder_is_bad_input() =>
        Assert.Contains("folder", Assert.Throws<InputException>(() => InputText.Read(Repository.Root)).Message);

    [Theory]
    [InlineData("no/such/file.yaml")]
    [InlineData("")]
    public void A_missing_file_is_bad_input(string path) =>
        Assert.Contains("no such file", Assert.Throws<InputException>(() => InputText.Read(path)).Message);
}
