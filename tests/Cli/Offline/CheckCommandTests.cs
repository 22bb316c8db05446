using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class CheckCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_bad_file_has_its_faults_listed_and_the_others_are_still_checked()
    {
        var bad = _folder.Write("bad.yaml", "sites: [{name: a}, {name: a}]\nlinsk: []");
        var good = _folder.Write("good.yaml", "sites: [{name: a}, {name: b}, {name: c}]\nlinks: [{from: a, to: b, capacity: 1}]");

        var outcome = await Swan.RunAsync("check", bad, good, "--json");

        var line = JsonNode.Parse(outcome.Out)!;
        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal((good, 3, 2, 1), ((string)line["file"]!, (int)line["sites"]!, (int)line["links"]!, line["warnings"]!.AsArray().Count));
        Assert.Contains($"error: {bad}:1: the name 'a'", outcome.Error);
        Assert.Contains($"error: {bad}:2: unknown key 'linsk'; did you mean 'links'?", outcome.Error);
    }

    [Theory]
    [InlineData("chekc", "did you mean 'check'?")]
    [InlineData("check", "See 'swan check --help'")]
    [InlineData("check --jsno x", "did you mean '--json'?")]
    [InlineData("check @absent.yaml", "@absent.yaml: no such file")]
    [InlineData("verify a b", "give one plan, or FROM TO UPDATE")]
    [InlineData("plan a b --scale", "--scale")]
    [InlineData("plan a b --scale 1 --scale 2", "--scale")]
    public async Task Bad_usage_is_exit_2_and_prints_no_result(string line, string expected)
    {
        var outcome = await Swan.RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    [Theory]
    [InlineData("--help", "verify")]
    [InlineData("plan --help", "--allocator")]
    public async Task Help_is_a_success(string line, string expected)
    {
        var outcome = await Swan.RunAsync(line.Split(' '));

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(expected, outcome.Out);
    }
}
