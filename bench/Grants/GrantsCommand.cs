using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Rig;

namespace SwanOrleans.Bench.Grants;

internal static class GrantsCommand
{
    private const int Minute = 60;

    public static Command Create()
    {
        var silos = Count("--silos", "How many silos.", 1);
        var seconds = Count("--for", "How many seconds to measure.", 600);
        var warmUp = Count("--warm-up", "How many seconds the load takes to rise before that.", 40);
        var hosts = Count("--hosts", "How many hosts.", 30_000);
        var rate = Count("--rate", "How many requests a second, from all hosts together.", 10_000);
        var command = new Command("grants", "Times grant requests over HTTP while rounds run.") { silos, seconds, warmUp, hosts, rate };
        command.SetAction(async (parsed, stopping) =>
        {
            using var workspace = new Workspace();
            await using var storage =
                Azurite.Absence is { } absence ? throw new BenchException(absence) : await Azurite.StartAsync(null, stopping);
            await using var deployment = new Deployment(storage, workspace);
            await deployment.StartAsync(parsed.GetValue(silos), stopping);
            using var load = new OpenLoop(deployment.Apis, Fleet.Requests(parsed.GetValue(hosts), deployment.Tokens));
            Console.Error.WriteLine("Warming up");
            foreach (var share in (double[])[0.1, 0.5, 1, 1])
            {
                load.Run(parsed.GetValue(rate) * share, parsed.GetValue(warmUp) / 4.0, (_, _) => { }, stopping);
            }

            Console.WriteLine(Figures.Machine);
            var table = MarkdownTable.Start(
                $"Grants: {parsed.GetValue(hosts):N0} hosts, {parsed.GetValue(rate):N0} requests a second, silos: {parsed.GetValue(silos)}",
                "minute", "requests", "median", "99%", "99.9%", "longest", "errors", "zero rates", "rounds", "takeovers", "CPU a request",
                "resident");
            await MeasureAsync(deployment, load, parsed.GetValue(rate), parsed.GetValue(seconds), table, stopping);
        });
        return command;
    }

    private static async Task MeasureAsync(
        Deployment deployment, OpenLoop load, int rate, int seconds, MarkdownTable table, CancellationToken cancellationToken)
    {
        var (whole, minutes) = (new Answers(), Enumerable.Range(0, (seconds + Minute - 1) / Minute).Select(_ => new Answers()).ToArray());
        List<Task<Reading>> readings = [Task.FromResult(await deployment.ReadAsync(cancellationToken))];
        load.Run(
            rate,
            seconds,
            (answer, took) =>
            {
                var minute = (int)(answer.DueAt / Minute);
                if (minute == readings.Count)
                {
                    Console.Error.WriteLine($"Minute {minute} is over");
                    readings.Add(Task.Run(() => deployment.ReadAsync(cancellationToken)));
                }

                whole.Add(took, answer.IsOk, answer.HasZeroRate);
                minutes[minute].Add(took, answer.IsOk, answer.HasZeroRate);
            },
            cancellationToken);
        var read = await Task.WhenAll([.. readings, deployment.ReadAsync(cancellationToken)]);
        for (var minute = 0; minute < minutes.Length; minute++)
        {
            table.Add(Row($"{minute + 1}", minutes[minute], read[minute], read[minute + 1]));
        }

        table.Add(Row("all", whole, read[0], read[^1]));
    }

    /// <summary>A new controller counts its rounds from nought, so only its own are known.</summary>
    private static string[] Row(string name, Answers answers, Reading before, Reading after) =>
    [
        name, $"{answers.Count:N0}", .. ((double[])[0.5, 0.99, 0.999, 1]).Select(share => $"{answers.Milliseconds(share):0.0} ms"),
        $"{answers.Errors:N0}", $"{answers.ZeroRates:N0}", $"{after.Round - (after.Epoch == before.Epoch ? before.Round : 0)}",
        $"{after.Epoch - before.Epoch}", $"{(after.CpuSeconds - before.CpuSeconds) / answers.Count * 1e6:0} µs",
        $"{after.ResidentBytes / 1e6:0} MB",
    ];

    private static Option<int> Count(string name, string description, int usual)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var given) && given < 1)
            {
                result.AddError($"{name} must be at least 1.");
            }
        });
        return option;
    }
}
