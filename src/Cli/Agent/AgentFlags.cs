using System.Collections;
using System.CommandLine;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using SwanOrleans.Agent;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Cli.Agent;

/// <summary>What <c>swan agent</c> was told, checked.</summary>
internal sealed record AgentInput(
    AgentOptions Options, ImmutableArray<Uri> Silos, string Host, ServiceTokens Tokens, X509Certificate2Collection? Authorities);

/// <summary>The options that say what an agent enforces and whom it asks.</summary>
internal sealed class AgentFlags : IEnumerable<Option>
{
    private readonly Option<string[]> _controllers =
        new("--controller") { Description = "A silo's HTTP API. Repeat it for a cluster.", HelpName = "URL" };
    private readonly Option<string?> _site = new("--site") { Description = "The site that this host is in.", HelpName = "NAME" };
    private readonly Option<string?> _host =
        new("--host") { Description = "This host's name, unique among a service's hosts. [default: the machine's]", HelpName = "NAME" };
    private readonly Option<string[]> _services = new("--service")
    {
        Description = "A service and some of its traffic: port:N[-M], source-port:N[-M], user:NAME or cgroup:PATH. May be repeated.",
        HelpName = "NAME=SELECTOR",
    };

    private readonly Option<string?> _tokens = new("--tokens")
    {
        Description = $"A folder with each service's token in a file of its name. Without it, {ServiceTokens.Variable} is used for all.",
        HelpName = "DIR",
    };

    private readonly Option<string?> _ca =
        new("--ca") { Description = "The authorities to trust for https, as PEM, in place of the system's.", HelpName = "FILE" };
    private readonly Option<string> _onExit = SharedOptions.Choice(
        "--on-exit", "Remove the rules, which lifts every limit, or block the services until an agent is back.", ["clean", "block"])
        .WithDefault("clean");
    private readonly Option<double> _opening = SharedOptions.Parsed(
        "--opening-rate",
        "The least to ask for while traffic is held back. [default: 100 Mbps]",
        "a rate from 1 Mbps to 1 Tbps",
        text => Units.TryParseRate(text, out var mbps) && mbps is >= 1 and <= 1e6 ? mbps : (double?)null);
    private readonly Option<int> _overhead = SharedOptions.Parsed(
        "--overhead",
        "The bytes that a packet takes on a link between sites, beyond its frame here.",
        "a whole number from 0 to 255",
        text => byte.TryParse(text, out var bytes) ? bytes : (int?)null).WithDefault(AgentOptions.DefaultOverheadBytes);

    public Option<string> Interface { get; } =
        new("--interface") { Description = "The interface by which traffic leaves for other sites.", HelpName = "NAME", Required = true };

    /// <exception cref="InputException">With every fault that was found.</exception>
    public AgentInput Read(ParseResult parsed)
    {
        List<InputFault> faults = [.. new Option[] { _controllers, _site, _services }.Where(option => parsed.GetResult(option) is null)
            .Select(option => new InputFault(option.Name, null, $"it is missing; add {option.Name} {option.HelpName}"))];
        var silos = ReadEach(_controllers, parsed.GetValue(_controllers), ReadUrl, faults);
        var host = ReadEach(_host, [parsed.GetValue(_host) ?? Dns.GetHostName()], name => Checked("host", name), faults);
        var services = ReadEach(_services, parsed.GetValue(_services), ReadService, faults)
            .GroupBy(pair => pair.Service, (name, pairs) => new SelectedService(name, [.. pairs.Select(pair => pair.Selector)])).ToList();
        var authorities = ReadEach(_ca, parsed.GetValue(_ca) is { } file ? [file] : [], Authorities.Read, faults);
        if (faults is not [])
        {
            throw new InputException([.. faults]);
        }

        var options = new AgentOptions(parsed.GetValue(_site)!, parsed.GetRequiredValue(Interface), [.. services])
        {
            OverheadBytes = parsed.GetValue(_overhead),
            BlocksOnExit = parsed.GetValue(_onExit) == "block",
        };
        return new AgentInput(
            options with { OpeningMbps = parsed.GetOptional(_opening) ?? options.OpeningMbps },
            [.. silos],
            host[0],
            new ServiceTokens(parsed.GetValue(_tokens)),
            authorities.SingleOrDefault());
    }

    public IEnumerator<Option> GetEnumerator() =>
        new List<Option> { _controllers, _site, _host, Interface, _services, _tokens, _ca, _onExit, _opening, _overhead }.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static List<T> ReadEach<T>(Option option, string[]? texts, Func<string, T> read, List<InputFault> faults)
    {
        List<T> values = [];
        foreach (var text in texts ?? [])
        {
            try
            {
                values.Add(read(text));
            }
            catch (FormatException failure)
            {
                faults.Add(new InputFault(option.Name, null, $"{Printable.Quote(text)} cannot be used; {failure.Message}"));
            }
        }

        return values;
    }

    private static Uri ReadUrl(string text) =>
        SharedOptions.SiloUrl(text) ?? throw new FormatException($"give a silo's address, such as {SharedOptions.UsualUrl}");

    private static string Checked(string kind, string name) =>
        Names.Faults(kind, name).FirstOrDefault() is { } fault ? throw new FormatException(fault) : name;

    private static (string Service, Selector Selector) ReadService(string text) => text.Split('=', 2) is [var service, var selector]
        ? (Checked("service", service), Selector.Parse(selector))
        : throw new FormatException("give a service and a selector, such as backups=port:5201");
}
