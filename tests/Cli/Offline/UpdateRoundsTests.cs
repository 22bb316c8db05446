using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>Three flows between two sites, each of which moves to a link of its own.</summary>
public sealed class UpdateRoundsTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Small_tables_give_rounds_that_verify_reads_back()
    {
        var (from, to) = (PlanOn("old"), PlanOn("new"));

        var printed = (await Swan.RunAsync("update", from, to, "--rules", "4", "--json")).Out;

        var update = _folder.Write("update.json", printed);
        Assert.Equal(3, JsonNode.Parse(printed)!["rounds"]!.AsArray().Count);
        Assert.Equal(0, (await Swan.RunAsync("verify", from, to, update, "--rules", "4")).ExitCode);
        Assert.Equal(1, (await Swan.RunAsync("verify", from, to, update, "--rules", "3")).ExitCode);
        Assert.StartsWith("A safe update in 3 rounds", (await Swan.RunAsync("update", from, to, "--rules", "4")).Out);
    }

    [Fact]
    public async Task Large_tables_change_nothing_and_full_ones_are_refused()
    {
        var (from, to) = (PlanOn("old"), PlanOn("new"));

        var roomy = await Swan.RunAsync("update", from, to, "--rules", "6", "--json");

        Assert.Equal((await Swan.RunAsync("update", from, to, "--json")).Out, roomy.Out);
        Assert.Equal(1, (await Swan.RunAsync("update", from, to, "--rules", "3")).ExitCode);
    }

    private string PlanOn(string side)
    {
        var numbers = Enumerable.Range(0, 3);
        var links = numbers.SelectMany(i => new[] { $"old{i}", $"new{i}" }).Select(name => new Link(name, "a", "b", 100, 1));
        var flows = numbers.Select(i =>
            new PlannedFlow(new($"f{i}", "a", "b", TrafficClass.Elastic, 10), 10, [new(new([$"{side}{i}"]), 10)]));
        var path = _folder.Write($"{side}.json", "");
        using var file = File.Create(path);
        PlanFile.Write(new([.. links], [.. flows]), file);
        return path;
    }
}
