using System.CommandLine;
using System.Net;
using SwanOrleans.Cli.Emulated;
using SwanOrleans.Cli.Input;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Commands;

internal sealed class EmulateCommand
{
    private readonly CaseOptions _case = new() { Demands = { Description = "Demands for emulated hosts to play. Needs --api." } };
    private readonly ClusterOptions _cluster = new()
    {
        Controllers = { Description = "A silo's OpenFlow port. Each switch dials all, and every address of a name.", Required = true },
        Api = { Description = $"A silo's HTTP API. The token is read from {ClusterOptions.TokenVariable}." },
    };

    private readonly Option<string?> _tls =
        new("--tls") { Description = "Dial under TLS, with the certificates in the folder of each switch's name.", HelpName = "DIR" };
    private readonly Option<bool> _put =
        new("--put") { Description = "Replace the cluster's network with this one, and add the services that it lacks. Needs --api." };
    private readonly Option<TimeSpan> _interval = SharedOptions.Timer("--interval", "How long each interval is played. [default: 5s]");
    private readonly Option<TimeSpan> _for = SharedOptions.Timer("--for", "Stop after this long. Without it, run until Ctrl-C.");
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create(Terminal terminal)
    {
        var emulate = new EmulateCommand();
        var command = new Command("emulate", "Run emulated switches and hosts for silos in other processes, and watch the safety rules.")
        {
            emulate._cluster.Controllers, emulate._cluster.Api, emulate._put, emulate._interval, emulate._for, emulate._tls, emulate._json,
        };
        emulate._case.AddTo(command);
        command.SetAction((parsed, stopping) =>
            ServerRun.GuardAsync(terminal, () => emulate.RunAsync(terminal, parsed, stopping), stopping));
        return command;
    }

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, CancellationToken stopping)
    {
        var (controllers, silos) = (_cluster.ReadControllers(parsed), _cluster.ReadSilos(parsed));
        if (silos is [] && (_case.AsksForDemands(parsed) || parsed.GetValue(_put)))
        {
            throw new InputException(_cluster.Api.Name, null, "demands and --put need the cluster's HTTP API; add its URL");
        }

        var reading = _case.LoadNetwork(parsed, terminal, mayAssume: !parsed.GetValue(_put));
        var network = reading.Network;
        var script = new DemandScript(
            _case.AsksForDemands(parsed) ? _case.LoadDemands(parsed, terminal, reading, CaseOptions.MostEmulatedPairs) : []);
        using var http = new HttpClient(new SocketsHttpHandler { PooledConnectionLifetime = TimeSpan.FromMinutes(1) });
        var emulated = new EmulatedNetwork(network, new PlanningOptions().Scratch, TimeProvider.System);
        foreach (var device in network.Switches)
        {
            emulated.Switch(device.Name).Tls =
                parsed.GetValue(_tls) is { } folder ? new(Path.Combine(folder, device.Name), TimeProvider.System) : null;
        }

        var printer = new EmulationPrinter(terminal, network, emulated, parsed.GetValue(_json));
        var run = new RemoteEmulation(network, emulated, new ControllerFinder(controllers, Dns.GetHostAddressesAsync, terminal.Warn))
        {
            Api = silos is [] ? null : ClusterOptions.Connect(http, silos, terminal),
            PutsIntent = parsed.GetValue(_put),
            Script = script,
            Interval = parsed.GetOptional(_interval) ?? TimeSpan.FromSeconds(5),
        };

        await using (emulated)
        {
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            ending.CancelAfter(parsed.GetOptional(_for) ?? Timeout.InfiniteTimeSpan);
            await run.RunAsync(printer.Print, ending.Token);
            printer.PrintSummary();
        }

        return emulated.Observer.BreachCount == 0 ? ExitCode.Success : ExitCode.No;
    }
}
