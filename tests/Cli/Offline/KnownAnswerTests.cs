using System.ComponentModel;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>The commands on public data, which these tests skip where it is absent.</summary>
public sealed class KnownAnswerTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("swap", 2)]
    [InlineData("swap-tight", 9)]
    [InlineData("three-flows", 4)]
    public async Task An_update_takes_the_fewest_steps(string name, int steps)
    {
        var (from, to) = (Repository.Shared($"cases/{name}/from.json"), Repository.Shared($"cases/{name}/to.json"));

        var outcome = await Swan.RunAsync("update", from, to, "--json");

        Assert.Equal(steps, Assert.IsType<StagedUpdate>(UpdateFile.Parse(outcome.Out, "output")).Steps);
    }

    [Fact]
    public async Task Plans_and_an_update_of_Abilene_pass_an_outside_check()
    {
        var (network, traffic) = (Repository.Shared("data/abilene/network.yaml"), Repository.Shared("data/abilene/traffic.csv"));
        string[] plan = ["plan", network, traffic, "--scale", "20", "--mix", "15/25/60", "--json"];

        var from = await SaveAsync("from.json", plan);
        var to = await SaveAsync("to.json", [.. plan, "--at", "2004-03-01T18:00Z"]);
        var update = await SaveAsync("update.json", "update", from, to, "--json");

        await AssertAcceptedAsync("plan", from);
        await AssertAcceptedAsync("plan", to);
        await AssertAcceptedAsync("update", from, to, update);
    }

    private static async Task AssertAcceptedAsync(params string[] args)
    {
        try
        {
            var outcome = await ChildProcess.RunAsync("python3", [Repository.Shared("tools/check.py"), .. args]);
            Assert.True(outcome.ExitCode == 0, outcome.Error);
        }
        catch (Win32Exception)
        {
            Assert.Skip("Needs python3.");
        }
    }

    private async Task<string> SaveAsync(string name, params string[] args)
    {
        var outcome = await ChildProcess.RunSwanAsync(args);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return _folder.Write(name, outcome.Out);
    }
}
