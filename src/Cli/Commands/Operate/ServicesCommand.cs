using System.CommandLine;
using System.Net;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Commands;

internal sealed class ServicesCommand
{
    private readonly Argument<string> _name = new("name") { Description = "The service's name." };
    private readonly Option<string> _class = SharedOptions.Choice(
        "--class", "Its class. A new service needs one.", [.. TrafficClasses.ByPriority.Select(one => one.Name())]);
    private readonly Option<double> _weight =
        SharedOptions.Number("--weight", "Its share beside other services of its class.", "a number above 0", weight => weight > 0);
    private readonly Option<string[]> _prefixes =
        new("--prefix") { Description = "Its hosts' addresses, in place of those it has. May be repeated.", HelpName = "CIDR" };
    private readonly Option<bool> _noPrefixes = new("--no-prefixes") { Description = "Remove its prefixes." };

    public static Command Create(Terminal terminal)
    {
        var (services, remote) = (new ServicesCommand(), new RemoteCommands(terminal));
        var set = new Command("set", "Add a service, or change what the options name and keep the rest.")
        {
            services._name, services._class, services._weight, services._prefixes, services._noPrefixes,
        };
        var command = new Command("services", "List, add, change and remove services.")
        {
            remote.Sub(new("list", "List the services, with what each asks for and is granted. This is the default."), ListAsync),
            remote.Sub(set, services.SetAsync),
            remote.Sub(new("remove", "Remove a service. Its grants run out.") { services._name }, services.RemoveAsync),
        };
        return remote.Top(command, ListAsync);
    }

    private static async Task ListAsync(Session session)
    {
        var services = (await session.Api.GetAsync("services")).As<Service[]>();

        // Before the first round and during a takeover there are no figures, and the list is still of use.
        var traffic = (await session.Api.TryGetAsync("traffic", HttpStatusCode.NotFound, HttpStatusCode.ServiceUnavailable))?.As<Traffic>();
        var figures = traffic?.Services.ToLookup(service => service.Name);
        var listed = services.Select(service => new Listed(
            service.Name,
            service.Class.Name(),
            service.Weight,
            service.Prefixes ?? [],
            figures?[service.Name].Sum(one => one.DemandMbps),
            figures?[service.Name].Sum(one => one.GrantedMbps),
            figures?[service.Name].FirstOrDefault()?.Why)).ToList();
        session.Report(
            listed,
            ["Service", "Class", ">Weight", ">Asks", ">Granted", "Prefixes", "Short because"],
            [.. listed.Select(Row)],
            "There are no services. Add one with 'swan services set NAME --class CLASS'.");
    }

    private static string[] Row(Listed service)
    {
        var (name, trafficClass, weight, prefixes, demandMbps, grantedMbps, why) = service;
        return [name, trafficClass, $"{weight}", Rate(demandMbps), Rate(grantedMbps), string.Join(' ', prefixes), why ?? ""];

        // Interactive traffic never asks.
        string Rate(double? mbps) => mbps is { } rate && trafficClass != TrafficClass.Interactive.Name() ? Units.FormatRate(rate) : "-";
    }

    private async Task SetAsync(Session session)
    {
        var (parsed, name) = (session.Parsed, session.Parsed.GetRequiredValue(_name));
        var route = $"services/{ApiClient.Segment(name)}";
        var stored = await session.Api.TryGetAsync(route, HttpStatusCode.NotFound);
        var old = stored?.As<Service>();
        var wanted = new
        {
            @class = parsed.GetValue(_class) ?? old?.Class.Name() ?? throw new InputException(
                _class.Name, null, $"there is no service {Printable.Quote(name)} yet; give its class to add it"),
            weight = parsed.GetOptional(_weight) ?? old?.Weight,
            prefixes = (parsed.GetValue(_prefixes), parsed.GetValue(_noPrefixes)) switch
            {
                ([_, ..], true) => throw new InputException(_noPrefixes.Name, null, $"it contradicts {_prefixes.Name}; leave one out"),
                ([_, ..] given, _) => given,
                (_, true) => null,
                _ => old?.Prefixes?.ToArray(),
            },
        };
        var condition = stored?.Tag is { } tag ? ("If-Match", tag) : ("If-None-Match", "*");
        var answer = await session.Api.SendJsonAsync(HttpMethod.Put, route, wanted, condition);
        var now = answer.As<Service>();
        session.Report(
            answer.Json,
            $"The service {Printable.Quote(name)} is {now.Class.Name()}, with weight {now.Weight}"
            + $"{(now.Prefixes is { } prefixes ? $" and prefixes {string.Join(", ", prefixes)}" : "")}.");
    }

    private async Task RemoveAsync(Session session)
    {
        var name = session.Parsed.GetRequiredValue(_name);
        await session.Api.SendAsync(HttpMethod.Delete, $"services/{ApiClient.Segment(name)}");
        session.Report(new { removed = name }, $"The service {Printable.Quote(name)} is removed.");
    }

    private sealed record Traffic(ImmutableArray<Figures> Services);

    private sealed record Figures(string? Name, double DemandMbps, double GrantedMbps, string? Why);

    private sealed record Listed(
        string Name, string Class, double Weight, ImmutableArray<string> Prefixes, double? DemandMbps, double? GrantedMbps, string? Why);
}
