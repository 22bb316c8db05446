using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Rig.Chaos;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Bench.Chaos;

internal static class ChaosCommand
{
    /// <summary>How often each fault comes in a hundred.</summary>
    private static readonly (Fault Fault, int Share)[] Mix =
    [
        (Fault.KillController, 24), (Fault.KillControllerMidUpdate, 12), (Fault.KillControllerWhenSteady, 3),
        (Fault.FreezeController, 16), (Fault.FreezeControllerMidUpdate, 8), (Fault.CutOffController, 5),
        (Fault.KillStandby, 12), (Fault.KillBroker, 10), (Fault.FreezeBroker, 5),
        (Fault.KillTwo, 2), (Fault.RestartAllOnNewPorts, 1), (Fault.RestartOneByOne, 1), (Fault.StorageOutage, 1),
    ];

    public static Command Create()
    {
        var faults = new Option<int>("--faults") { Description = "How many faults.", DefaultValueFactory = _ => 100 };
        var seed = new Option<int>("--seed") { Description = "Fixes their order and the demands.", DefaultValueFactory = _ => 1 };
        var only = new Option<Fault[]>("--only") { Description = "Take these faults in turn.", AllowMultipleArgumentsPerToken = true };
        var logs = new Option<string>("--logs") { Description = "The folder for the logs.", DefaultValueFactory = _ => "artifacts/chaos" };
        var command = new Command("chaos", "Times the recovery of three silo processes from faults.") { faults, seed, only, logs };
        command.SetAction((parsed, stopping) =>
        {
            var count = parsed.GetValue(faults) is >= 1 and var given ? given : throw new BenchException("--faults must be at least 1.");
            var order = Enumerable.InfiniteSequence(0, 1).SelectMany(pass =>
                parsed.GetValue(only) is [_, ..] chosen ? chosen : Shuffled(parsed.GetValue(seed) + pass));
            return RunAsync([.. order.Take(count)], parsed.GetValue(seed), parsed.GetRequiredValue(logs), stopping);
        });
        return command;
    }

    private static Fault[] Shuffled(int seed)
    {
        Fault[] faults = [.. Mix.Where(part => part.Fault != Fault.CutOffController || Lan.Absence is null)
            .SelectMany(part => Enumerable.Repeat(part.Fault, part.Share))];
        new Random(seed).Shuffle(faults);
        return faults;
    }

    private static async Task<int> RunAsync(Fault[] faults, int seed, string logs, CancellationToken stopping)
    {
        var inNamespaces = faults.Contains(Fault.CutOffController);
        if ((ChaosRig.Absence ?? (inNamespaces ? Lan.Absence : null)) is { } absence)
        {
            throw new BenchException(absence);
        }

        Console.WriteLine(Figures.Machine);
        var report = new ChaosReport();
        try
        {
            await using var rig = await ChaosRig.StartAsync(seed, inNamespaces, logs, stopping);
            try
            {
                foreach (var fault in faults)
                {
                    var started = TimeProvider.System.GetTimestamp();
                    report.Add(await rig.StrikeAsync(fault, stopping), TimeProvider.System.GetElapsedTime(started));
                }
            }
            finally
            {
                report.PrintSummary();
            }
        }
        catch (Exception failure) when (failure is TimeoutException or IOException or InvalidDataException)
        {
            throw new BenchException(failure.Message);
        }

        return report.IsClean ? 0 : 1;
    }
}
