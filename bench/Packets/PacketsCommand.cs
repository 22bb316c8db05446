using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Lab;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>Real packets through Open vSwitch on <c>examples/testbed.yaml</c>. Each part has a lab and a controller of its own.</summary>
internal static class PacketsCommand
{
    private static readonly OrderedDictionary<string, Part> Parts = new()
    {
        ["grants"] = new(new() { HostsPerSite = 3 }, GrantsPart.RunAsync),
        ["splits"] = new(new(), SplitsPart.RunAsync),
        ["priority"] = new(PriorityPart.Lab, PriorityPart.RunAsync),
        ["cuts"] = new(new(), FaultsPart.CutAsync),
        ["replace"] = new(new(), FaultsPart.ReplaceAsync),
    };

    public static Command Create()
    {
        var only = new Option<string[]>("--only") { Description = "Run only these parts.", AllowMultipleArgumentsPerToken = true };
        only.AcceptOnlyFromAmong([.. Parts.Keys]);
        var logs = new Option<string>("--logs") { Description = "Gets a folder a part.", DefaultValueFactory = _ => "artifacts/packets" };
        var command = new Command("packets", "Sends real packets through Open vSwitch. Needs root.") { only, logs };
        command.SetAction((parsed, stopping) =>
            RunAsync(parsed.GetValue(only) is [_, ..] chosen ? chosen : Parts.Keys, parsed.GetRequiredValue(logs), stopping));
        return command;
    }

    private static async Task RunAsync(IEnumerable<string> names, string logs, CancellationToken stopping)
    {
        if ((NetworkLab.Absence ?? Capture.Absence ?? Iperf.Absence) is { } absence)
        {
            throw new BenchException(absence);
        }

        Console.WriteLine($"{Figures.Machine}, {(await Programs.RunAsync("ovs-vswitchd", "--version")).Split('\n')[0]}");
        using var file = new StreamReader(typeof(PacketsCommand).Assembly.GetManifestResourceStream("testbed.yaml")!);
        var network = NetworkFile.Parse(await file.ReadToEndAsync(stopping), "testbed.yaml").Network;
        foreach (var name in names)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            limit.CancelAfter(TimeSpan.FromMinutes(8));
            try
            {
                await using var testbed = await Testbed.StartAsync(
                    network, Parts[name].Lab with { Name = "bench" }, TimeSpan.FromSeconds(5), Path.Combine(logs, name), limit.Token);
                await Parts[name].RunAsync(testbed, limit.Token);
                await limit.CancelAsync();
            }
            catch (Exception failure) when (failure is IOException or OperationCanceledException && !stopping.IsCancellationRequested)
            {
                throw new BenchException($"The part '{name}' did not finish: {failure.Message}");
            }
        }
    }

    private sealed record Part(LabOptions Lab, Func<Testbed, CancellationToken, Task> RunAsync);
}
