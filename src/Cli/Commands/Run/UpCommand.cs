using System.CommandLine;
using SwanOrleans.Cli.Emulated;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Silo;
using SwanOrleans.Silo.Cluster;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Cli.Commands;

internal sealed class UpCommand
{
    private const string UsualUrl = SharedOptions.UsualUrl;

    private readonly CaseOptions _case = new()
    {
        Network = { Description = "A network file. [default: the stored network, or a built-in example]", Arity = ArgumentArity.ZeroOrOne },
        Demands = { Description = "Demands for emulated hosts to play, an interval a period." },
    };

    private readonly Option<string?> _urls = new("--urls")
    {
        Description = $"Loopback addresses for the HTTP API, separated by ';'. [default: {UsualUrl}, or a free port if that is taken]",
    };

    private readonly Option<string?> _data =
        new("--data") { Description = "Keep what the operator says in this folder.", HelpName = "DIR" };
    private readonly Option<TimeSpan> _period = SharedOptions.Duration("--period", "The time between rounds. [default: 5s]");
    private readonly Option<TimeSpan> _for = SharedOptions.Timer("--for", "Stop after this long. Without it, run until Ctrl-C.");
    private readonly Option<int> _gatewayPort =
        SharedOptions.Count("--gateway-port", "The port for Orleans clients. [default: a free one]", 65535);
    private readonly Option<string> _method =
        SharedOptions.Choice("--method", "How to move the traffic. [default: as stored, or dynamic]", UpdatePlanner.Methods);
    private readonly Option<string> _allocator = SharedOptions.Choice(
        "--allocator", "How a class is shared among its flows. [default: as stored, or fast]", PlanningOptions.AllocatorNames);
    private readonly Option<bool> _shadow =
        new("--shadow") { Description = "Plan and show everything, but write to no switch and grant nothing." };
    private readonly OtlpFlag _otlp = new(Environment.GetEnvironmentVariable);
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create(Terminal terminal)
    {
        var up = new UpCommand();
        var command = new Command("up", "Run the whole system in one process, on emulated switches and hosts.")
        {
            up._urls, up._data, up._period, up._for, up._gatewayPort, up._method, up._allocator, up._shadow, up._otlp.Option, up._json,
        };
        up._case.AddTo(command);
        up._urls.Validators.Add(result => UrlFaults(result.Tokens[0].Value).ToList().ForEach(result.AddError));
        command.SetAction((parsed, stopping) => ServerRun.GuardAsync(terminal, () => up.RunAsync(terminal, parsed, stopping), stopping));
        return command;
    }

    private static IEnumerable<string> UrlFaults(string urls) => urls.Split(';')
        .Where(url => !Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http", PathAndQuery: "/" } || !LoopbackOnly.IsLoopback(uri.Host))
        .Select(url => $"--urls has {Printable.Quote(url)}; 'swan up' asks for no token, so give a loopback address such as {UsualUrl}");

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, CancellationToken stopping)
    {
        // With a native network alone, the hosts are left to be the user's own.
        var given = _case.Files(parsed) is not [] || _case.AsksForDemands(parsed) ? _case.LoadNetwork(parsed, terminal) : null;
        var intervals = given is not null && (!given.IsNative || _case.AsksForDemands(parsed))
            ? _case.LoadDemands(parsed, terminal, given, CaseOptions.MostEmulatedPairs)
            : [];
        var options = new ServerOptions
        {
            Urls = [.. (parsed.GetValue(_urls) ?? (Ports.IsFree(new Uri(UsualUrl).Port) ? UsualUrl : "http://127.0.0.1:0")).Split(';')],
            DataFolder = parsed.GetValue(_data),
            GatewayPort = parsed.GetOptional(_gatewayPort),
            Otlp = _otlp.Read(parsed),
            Control = new()
            {
                Period = parsed.GetOptional(_period) ?? TimeSpan.FromSeconds(5),
                IsShadow = parsed.GetValue(_shadow),

                // These switches never die. One that is late is waiting for a core, and to give it up would only add work.
                ConnectGrace = TimeSpan.FromSeconds(30),
                SwitchSilence = TimeSpan.FromSeconds(10),
            },
        };

        using var logs = new TerminalLogs(terminal);
        var deployment = await EmulatedDeployment.StartAsync(options, logs, stopping);
        var printer = new RoundPrinter(terminal, deployment.Network.Observer, parsed.GetValue(_json));
        await using (deployment)
        {
            var network = given?.Network ?? deployment.Server.Intent.Current.Network ?? BuiltInExample.Network;
            if (given is null && NetworkFile.ToJson(network) == NetworkFile.ToJson(BuiltInExample.Network))
            {
                intervals = BuiltInExample.Day(_case.Scale(parsed), new DateTimeOffset(DateTime.UtcNow.Date));
            }

            await deployment.Server.Cluster.GetGrain<IIntentGrain>(0).SetPolicy(Amend(deployment.Server.Intent.Current.Policy, parsed));
            var script = new DemandScript(intervals);
            Introduce(terminal, deployment.Server, network, script, options);
            deployment.RoundFinished += printer.Print;
            logs.IsOn = true;
            await deployment.RunAsync(network, script, stopping);
            await Task.Delay(parsed.GetOptional(_for) ?? Timeout.InfiniteTimeSpan, stopping)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            logs.IsOn = false;
        }

        printer.PrintSummary();
        return deployment.Network.Observer.BreachCount == 0 ? ExitCode.Success : ExitCode.No;
    }

    /// <summary>Steps and a highest load belong to the method that they were given for.</summary>
    private Policy Amend(Policy stored, ParseResult parsed)
    {
        var policy = stored with { Allocator = parsed.GetValue(_allocator) ?? stored.Allocator };
        return parsed.GetValue(_method) is { } method && method != stored.Method
            ? policy with { Method = method, Steps = null, MaxLoad = null }
            : policy;
    }

    private static void Introduce(Terminal terminal, SwanServer server, Network network, DemandScript script, ServerOptions options)
    {
        terminal.Error.WriteLine(
            $"Emulating {network.Sites.Length} sites, {network.Wires.Length} directed links and {script.Services.Length} services.");
        terminal.Error.WriteLine($"HTTP API at {string.Join(" and ", server.Urls)}, Orleans gateway at {server.GatewayAddress}.");
        terminal.Error.WriteLine($"Open {server.Urls.First()} in a browser for the dashboard.");
        terminal.Error.WriteLine(options.DataFolder is { } folder
            ? $"What you change is kept in {Printable.Escape(folder)}. Ctrl-C stops."
            : "What you change is kept only with --data DIR. Ctrl-C stops.");
        if (options.Control.IsShadow)
        {
            terminal.Error.WriteLine("In shadow mode: the rounds are what it would do. No switch is written to, and nothing is granted.");
        }
    }
}
