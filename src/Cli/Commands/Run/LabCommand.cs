using System.CommandLine;
using System.Net;
using System.Text.Json;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Lab;

namespace SwanOrleans.Cli.Commands;

internal sealed class LabCommand
{
    private const double FastestWireMbps = 200;

    private static readonly LabOptions Usual = new();

    private readonly Argument<string?> _network = new("network") { Description = "A network file.", Arity = ArgumentArity.ZeroOrOne };
    private readonly LinkOptions _links = new();
    private readonly ClusterOptions _cluster = new()
    {
        Controllers =
        {
            Description = "A silo's OpenFlow port. Every switch without an address dials each one.",
            DefaultValueFactory = _ => ["tcp:127.0.0.1:6653"],
        },
        Api =
        {
            Description = "A silo's HTTP API. Each host finds it at the same port of its own loopback.",
            DefaultValueFactory = _ => [SharedOptions.UsualUrl],
        },
    };

    private readonly Option<bool> _put = new("--put")
    {
        Description = $"Replace the cluster's network with this one. The token is read from {ClusterOptions.TokenVariable}.",
    };

    private readonly Option<string> _name =
        new("--name") { Description = "Begins the name of each namespace.", DefaultValueFactory = _ => Usual.Name };
    private readonly Option<int> _hosts =
        new("--hosts") { Description = "How many hosts each site has.", HelpName = "N", DefaultValueFactory = _ => Usual.HostsPerSite };
    private readonly Option<string[]> _delay =
        new("--delay") { Description = "How long a switch's OpenFlow messages take each way. May be repeated.", HelpName = "SWITCH=MS" };
    private readonly Option<TimeSpan> _for = SharedOptions.Timer("--for", "Remove the lab after this long. Without it, on Ctrl-C.");
    private readonly Option<bool> _remove = new("--remove") { Description = "Only remove what a lab that was killed has left." };
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create(Terminal terminal)
    {
        var lab = new LabCommand();
        var command = new Command("lab", "Build a network of Open vSwitch bridges, shaped links and hosts on this machine, until stopped.")
        {
            lab._network, lab._cluster.Controllers, lab._cluster.Api, lab._put, lab._name, lab._hosts, lab._delay, lab._for,
            lab._remove, lab._json,
        };
        lab._links.AddTo(command);
        command.SetAction((parsed, stopping) => ServerRun.GuardAsync(
            terminal,
            () => parsed.GetValue(lab._remove) ? lab.RemoveAsync(terminal, parsed) : lab.RunAsync(terminal, parsed, stopping),
            stopping));
        return command;
    }

    /// <summary>A bridge would take the place of the switch that has its datapath id, and the controller would read empty tables.</summary>
    private static async Task RefuseLiveControllerAsync(ClusterApi cluster, Uri silo, Terminal terminal, CancellationToken stopping)
    {
        JsonElement? switches = null;
        try
        {
            switches = await cluster.SendAsync(silo, HttpMethod.Get, "switches", null, stopping);
        }
        catch (HttpRequestException)
        {
            // The controller may be started later.
        }
        catch (InvalidDataException refusal)
        {
            terminal.Warn($"It is not known whether the controller already drives other switches. {refusal.Message}");
        }

        if (switches?.EnumerateArray().Count(device => device.GetProperty("connected").GetBoolean()) is > 0 and var count)
        {
            throw new InvalidDataException($"{silo} already drives switches: {count} are connected. Give the lab a controller of its own.");
        }
    }

    private async Task<int> RemoveAsync(Terminal terminal, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_name);
        terminal.Error.WriteLine(await NetworkLab.RemoveAsync(name) ? $"The lab {name} is removed." : $"There is no lab {name}.");
        return ExitCode.Success;
    }

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, CancellationToken stopping)
    {
        var silos = _cluster.ReadSilos(parsed);
        var path = parsed.GetValue(_network) ?? throw new InvalidDataException("Give a network, or --remove.");
        var network = terminal.LoadNetwork(path, _links.Read(parsed, mayAssume: false)).Network;
        var delays =
            ClockOptions.TimesBySwitch(parsed, _delay, [.. network.Switches.Select(device => device.Name)], "name one of the network");
        var options = new LabOptions
        {
            Name = parsed.GetRequiredValue(_name),
            HostsPerSite = parsed.GetValue(_hosts),
            Controllers = _cluster.ReadControllers(parsed),
            Delays = delays.ToDictionary(delay => delay.Key, delay => TimeSpan.FromMilliseconds(delay.Value)),
            Servers = [.. silos.Select(url => new DnsEndPoint(url.IdnHost, url.Port))],
        };
        if (network.Wires.Any(wire => wire.CapacityMbps > FastestWireMbps))
        {
            terminal.Warn($"One thread forwards for all bridges, so links of over {FastestWireMbps} Mbps will not fill. Try 20 Mbps.");
        }

        using var http = new HttpClient();
        var cluster = ClusterOptions.Connect(http, silos, terminal);
        await RefuseLiveControllerAsync(cluster, silos[0], terminal, stopping);
        await using var lab = await NetworkLab.StartAsync(network, options);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        ending.CancelAfter(parsed.GetOptional(_for) ?? Timeout.InfiniteTimeSpan);
        if (parsed.GetValue(_put))
        {
            await cluster.PutAsync("network", NetworkFile.ToJson(network), stopping);
        }

        terminal.WriteLab(lab, parsed.GetValue(_json));
        await Task.WhenAny(Task.Delay(Timeout.InfiniteTimeSpan, ending.Token), lab.Ovs.Failed);
        if (ending.IsCancellationRequested)
        {
            return ExitCode.Success;
        }

        terminal.Fail($"Open vSwitch has ended: {(await lab.Ovs.Failed).Split('\n')[^1]}");
        return ExitCode.No;
    }
}
