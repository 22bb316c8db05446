using System.ComponentModel;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>The commands on public data, which these tests skip where it is absent.</summary>
public sealed class KnownAnswerTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("swap", 2)]
    [InlineData("swap-tight", 9)]
    [InlineData("swap-full", null)]
    [InlineData("three-flows", 4)]
    [InlineData("three-flows-whole", null)]
    [InlineData("straggler", 2)]
    public async Task An_update_takes_the_fewest_steps_or_is_refused(string name, int? steps)
    {
        foreach (var method in new[] { "staged", "bounded" })
        {
            var outcome = await UpdateAsync(name, "--method", method);

            Assert.Equal(steps is null ? 1 : 0, outcome.ExitCode);
            Assert.Equal(steps, steps is null ? null : Read<StagedUpdate>(outcome).Steps);
        }
    }

    [Theory]
    [InlineData("swap", new[] { 1.3333, 1.0, 0.8889, 0.8333, 0.8 })]
    [InlineData("swap-tight", new[] { 1.8, 1.35, 1.2, 1.125, 1.08 })]
    [InlineData("swap-full", new[] { 2.0, 1.5, 1.3333, 1.25, 1.2 })]
    [InlineData("three-flows", new[] { 2.0, 1.1, 1.0667, 1.0, 1.0 })]
    [InlineData("three-flows-whole", new[] { 2.0, 1.2, 1.2, 1.2, 1.2 })]
    [InlineData("straggler", new[] { 1.5, 1.0, 1.0, 1.0, 1.0 })]
    public async Task Each_number_of_steps_has_its_lowest_peak(string name, double[] peaks)
    {
        foreach (var (index, peak) in peaks.Index())
        {
            string[] options = ["--method", "min-congestion", "--steps", $"{index + 1}"];

            Assert.Equal(peak, Read<StagedUpdate>(await UpdateAsync(name, options)).PeakLoad, 1e-4);
            Assert.Equal(peak, Read<StagedUpdate>(await UpdateAsync(name, [.. options, "--exact"])).PeakLoad, 1e-4);
        }
    }

    [Theory]
    [InlineData(200)]
    [InlineData(300, "--slow", "S4=300")]
    [InlineData(400, "--slow", "S2=300")]
    public async Task A_straggler_holds_up_only_what_depends_on_it(double finishedMs, params string[] slow)
    {
        var update = Read<DynamicUpdate>(await UpdateAsync("straggler", ["--method", "dynamic", "--switch-ms", "100", .. slow]));

        Assert.Equal(finishedMs, update.Moves.Max(move => move.EndMs));
    }

    [Theory]
    [InlineData("swap", false)]
    [InlineData("swap-full", true)]
    [InlineData("three-flows-whole", true)]
    [InlineData("straggler", false)]
    public async Task A_dynamic_update_limits_a_rate_where_there_is_no_other_way(string name, bool limits)
    {
        var (from, to) = (Repository.Shared($"cases/{name}/from.json"), Repository.Shared($"cases/{name}/to.json"));
        var update = _folder.Write("update.json", (await UpdateAsync(name, "--method", "dynamic")).Out);

        await AssertAcceptedAsync("update", from, to, update);
        Assert.Equal(limits, (await Swan.RunAsync("update", from, to, "--method", "dynamic")).Out.Contains("limit to"));
    }

    [Fact]
    public async Task Every_method_passes_an_outside_check_between_plans_of_a_generated_case()
    {
        var prefix = Path.Combine(_folder.Path, "case");
        await RunToolAsync("make_case.py", Repository.Shared("data/zoo/graphml/Abilene.graphml"), "1", "0.8", prefix);

        // The mix applies only to rows that state no class.
        var rows = File.ReadAllText(prefix + ".demands.csv").Replace(",class,", ",").Replace(",background,", ",");
        string[] plan = ["plan", prefix + ".network.json", _folder.Write("mixed.csv", rows), "--mix", "20/40/40", "--json"];
        var from = _folder.Write("from.json", (await Swan.RunAsync(plan)).Out);
        var to = _folder.Write("to.json", (await Swan.RunAsync([.. plan, "--scale", "1.6", "--paths", "3"])).Out);

        foreach (var method in UpdatePlanner.Methods)
        {
            var outcome = await Swan.RunAsync("update", from, to, "--method", method, "--json", "--max-load", "1.1");
            Assert.True(outcome.ExitCode == 0, outcome.Error);
            var update = _folder.Write("update.json", outcome.Out);

            await AssertAcceptedAsync("update", from, to, update);
            Assert.Equal(0, (await Swan.RunAsync("verify", from, to, update)).ExitCode);
        }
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

    private static Task<Outcome> UpdateAsync(string name, params string[] options) => Swan.RunAsync(
        ["update", Repository.Shared($"cases/{name}/from.json"), Repository.Shared($"cases/{name}/to.json"), "--json", .. options]);

    private static T Read<T>(Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return Assert.IsType<T>(UpdateFile.Parse(outcome.Out, "output"));
    }

    private static Task AssertAcceptedAsync(params string[] args) => RunToolAsync("check.py", args);

    private static async Task RunToolAsync(string tool, params string[] args)
    {
        try
        {
            var outcome = await ChildProcess.RunAsync("python3", [Repository.Shared($"tools/{tool}"), .. args]);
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
