using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>Two flows trade places on two parallel links of 100 Mbps.</summary>
public sealed class UpdateCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_update_passes_verify_and_fails_it_once_its_middle_stages_are_cut()
    {
        var (from, to) = Swap(75);
        var printed = (await Swan.RunAsync("update", from, to, "--json")).Out;
        var oneShot = JsonNode.Parse(printed)!;
        oneShot["stages"]!.AsArray().RemoveRange(1, 2);
        oneShot["peakLoad"] = 1.5;
        var cut = _folder.Write("cut.json", oneShot.ToJsonString());

        var refused = await Swan.RunAsync("verify", from, to, cut, "--json");

        Assert.Equal(3, Assert.IsType<StagedUpdate>(UpdateFile.Parse(printed, "output")).Steps);
        Assert.Equal(0, (await Swan.RunAsync("verify", from, to, _folder.Write("update.json", printed))).ExitCode);
        Assert.Equal((1, false), (refused.ExitCode, (bool)JsonNode.Parse(refused.Out)!["safe"]!));
        Assert.Equal(0, (await Swan.RunAsync("verify", from, to, cut, "--max-load", "1.5")).ExitCode);
    }

    [Fact]
    public async Task The_tables_say_what_moves()
    {
        var (from, to) = Swap(50);

        var outcome = await Swan.RunAsync("update", from, to, "--method", "staged");

        Assert.StartsWith("A safe update in 1 step. Peak load 100.0%", outcome.Out);
        Assert.Matches("1  f  +50 Mbps  up  +down", outcome.Out);
    }

    [Theory]
    [InlineData(100, "9")]
    [InlineData(75, "2")]
    public async Task No_safe_update_is_exit_1_with_a_reason(int rateMbps, string steps)
    {
        var (from, to) = Swap(rateMbps);

        var outcome = await Swan.RunAsync("update", from, to, "--json", "--steps", steps);

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains("step", outcome.Error);
    }

    [Fact]
    public async Task A_bound_that_cannot_be_met_is_exit_1_with_the_best_peak()
    {
        var (from, to) = Swap(100);

        var outcome = await Swan.RunAsync("update", from, to, "--method", "bounded", "--max-load", "1.1", "--steps", "4");

        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains("1.25", outcome.Error);
    }

    [Fact]
    public async Task An_update_that_congests_is_held_to_its_own_bound_and_not_called_safe()
    {
        var (from, to) = Swap(100);
        string[] command = ["update", from, to, "--method", "bounded", "--max-load", "1.5"];
        var update = _folder.Write("update.json", (await Swan.RunAsync([.. command, "--json"])).Out);

        Assert.StartsWith("An update in 2 steps that may congest links. Peak load 150.0%", (await Swan.RunAsync(command)).Out);
        Assert.StartsWith("The update keeps to its own bound", (await Swan.RunAsync("verify", from, to, update)).Out);
        Assert.Equal(1, (await Swan.RunAsync("verify", from, to, update, "--max-load", "1.4")).ExitCode);
    }

    [Theory]
    [InlineData("staged", "--max-load", "0.5")]
    [InlineData("staged", "--seed", "3")]
    [InlineData("min-congestion", "--max-load", "0.5")]
    [InlineData("bounded", "--scratch", "0.2")]
    [InlineData("bounded", "--slow", "a=5")]
    [InlineData("dynamic", "--steps", "2")]
    public async Task An_option_that_the_method_ignores_gets_a_warning(string method, string option, string value)
    {
        var (from, to) = Swap(50);

        var outcome = await Swan.RunAsync("update", from, to, "--method", method, option, value);

        Assert.Equal(0, outcome.ExitCode);
        Assert.StartsWith($"warning: the method {method} ignores {option}", outcome.Error);
        Assert.Equal("", (await Swan.RunAsync("update", from, to, "--method", method)).Error);
    }

    [Fact]
    public async Task Plans_that_contradict_each_other_are_bad_input()
    {
        var (from, to) = Swap(50);
        var reversed = _folder.Write("reversed.json", File.ReadAllText(to).Replace("\"source\": \"a\"", "\"source\": \"z\""));

        Assert.Equal(2, (await Swan.RunAsync("update", from, reversed)).ExitCode);
    }

    [Fact]
    public async Task The_faults_of_both_plans_are_listed()
    {
        var outcome = await Swan.RunAsync("update", _folder.Write("first.json", "{"), _folder.Write("second.json", "[]"));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches("first.json:1: .*\n.*second.json:1: ", outcome.Error);
    }

    [Theory]
    [InlineData("--scratch", "0.05", 0)]
    [InlineData("--scratch", "0.3", 1)]
    [InlineData("--rules", "3", 0)]
    [InlineData("--rules", "2", 1)]
    [InlineData("--max-load", "2", 2)]
    public async Task Verify_holds_a_plan_to_the_limits_given(string option, string value, int exitCode) =>
        Assert.Equal(exitCode, (await Swan.RunAsync("verify", Swap(75).From, option, value)).ExitCode);

    private (string From, string To) Swap(int rateMbps) => SwapPlans.Write(_folder, rateMbps);
}
