using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class NativeOutputTests
{
    [Fact]
    public async Task What_native_code_prints_stays_out_of_piped_json()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs /proc to write to the command's descriptor 1.");
        using var folder = new ScratchFolder();
        var network = folder.Write("network.yaml", "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 100}]");
        var demands = Path.ChangeExtension(network, "csv");
        await ChildProcess.RunAsync("mkfifo", demands);
        using var swan = ChildProcess.StartSwan("plan", network, demands, "--json");

        // Opening the pipe waits until the command reads it. The noise then goes where a solver's printf would.
        const string Script = """exec 3>"$1" && echo noise >"/proc/$2/fd/1" && printf 'source,destination,rate\na,b,5\n' >&3""";
        var writer = await ChildProcess.RunAsync("sh", "-c", Script, "sh", demands, $"{swan.Id}");
        var outcome = await swan.FinishAsync();

        Assert.Equal((0, 0), (writer.ExitCode, outcome.ExitCode));
        Assert.Equal(5, PlanFile.Parse(outcome.Out, "output").Flows.Single().RateMbps, 6);
    }
}
