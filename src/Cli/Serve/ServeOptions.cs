using System.CommandLine;
using System.Net;
using System.Text.RegularExpressions;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Silo;
using SwanOrleans.Silo.Storage;

namespace SwanOrleans.Cli.Serve;

/// <summary>The options that say where a silo listens, what it stores where, and the times that it runs by.</summary>
internal sealed partial class ServeOptions
{
    private const string UsualUrl = SharedOptions.UsualUrl;
    private const int MostPort = 65535;
    private const int MostUsageDays = 3660;

    private readonly Option<string?> _name = Text(
        "--name", "NAME", "This silo's name in status and logs. [default: the machine's]",
        "1 to 253 characters", text => text.Length is > 0 and < 254);
    private readonly Option<string?> _storage = Text(
        "--storage", "CONNECTION", "The cluster's Azure Storage account. Without it: one node, on SQLite.", "", _ => true);
    private readonly Option<string> _identity = SharedOptions.Choice(
        "--storage-identity", "Sign in to storage with this identity. --storage is then the account's blob URL.", ["managed", "workload"]);
    private readonly Option<string?> _clientId = Text(
        "--storage-client-id", "ID", "Which identity, where there are several.", "a GUID", text => Guid.TryParse(text, out _));
    private readonly Option<string?> _data = Text(
        "--data", "DIR", "The folder of a node without --storage. [default: swan-data]", "a folder", text => text is not "");
    private readonly Option<string?> _cluster = Text(
        "--cluster", "ID", "Tells clusters in one account apart. [default: swan]",
        "3 to 63 lower-case letters, digits and inner hyphens", ClusterId().IsMatch);
    private readonly Option<string?> _urls = Text(
        "--urls", "URLS", $"Addresses for the HTTP API, separated by ';'. [default: {UsualUrl}]",
        $"addresses such as {UsualUrl}", text => text.Split(';').All(IsUrl));
    private readonly Option<string?> _advertise = Text(
        "--advertise", "IP", "The address at which other silos reach this one. [default: 127.0.0.1]", "an IP address of this machine",
        text => IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any));
    private readonly Option<string?> _listen = Text(
        "--listen", "IP", "The address for the silo, gateway and OpenFlow ports. [default: the advertised one]",
        "an IP address, such as 0.0.0.0", text => IPAddress.TryParse(text, out _));
    private readonly Option<int> _siloPort = SharedOptions.Count("--silo-port", "The port for other silos. [default: 11111]", MostPort);
    private readonly Option<int> _gatewayPort =
        SharedOptions.Count("--gateway-port", "The port for Orleans clients. [default: 30000]", MostPort);
    private readonly Option<int> _openFlowPort =
        SharedOptions.Count("--openflow-port", "The port for switches that dial in. [default: 6653]", MostPort);
    private readonly Option<TimeSpan> _period = SharedOptions.Duration("--period", "The time between rounds. [default: 5m]");
    private readonly Option<TimeSpan> _grantLifetime =
        Time("--grant-lifetime", "How long a grant is valid. The same on every silo. [default: 10s]");
    private readonly Option<TimeSpan> _counterLag =
        Time("--counter-lag", "How far behind its packets a switch's counter may be. [default: 600ms, as in Open vSwitch]", leastMs: 0);
    private readonly Option<TimeSpan> _lease =
        Time("--lease", "How long the controller may act after renewing its lease. The same on every silo. [default: 1s]");
    private readonly Option<TimeSpan> _probeTimeout =
        Time("--probe-timeout", "How long a silo may stay silent before it is evicted. [default: 2.5s]");
    private readonly Option<int> _usageDays =
        SharedOptions.Count("--usage-days", "For how many days usage is kept. The same on every silo. [default: 90]", MostUsageDays);
    private readonly Option<bool> _shadow =
        new("--shadow") { Description = "Plan and show everything, but write to no switch and grant nothing." };
    private readonly OtlpFlag _otlp = new(Environment.GetEnvironmentVariable);

    public IEnumerable<Option> All =>
    [
        _name, _storage, _identity, _clientId, _data, _cluster, _urls, _advertise, _listen, _siloPort, _gatewayPort, _openFlowPort,
        _period, _grantLifetime, _counterLag, _lease, _probeTimeout, _usageDays, _shadow, _otlp.Option,
    ];

    /// <exception cref="InputException">Two options contradict each other.</exception>
    public ServerOptions Read(ParseResult parsed)
    {
        var (control, failover, storage) = (new ControlOptions(), new FailoverOptions(), parsed.GetValue(_storage));
        var identity = parsed.GetValue(_identity) is { } kind ? Enum.Parse<StorageIdentity>(kind, ignoreCase: true) : StorageIdentity.None;
        SharedOptions.RefuseIf(
            storage is not null && parsed.GetValue(_data) is not null, _data, "with --storage nothing is kept in a folder; remove it");
        SharedOptions.RefuseIf(
            storage is null && identity != StorageIdentity.None, _identity, "there is no account to sign in to; add --storage");
        var advertise = IPAddress.Parse(parsed.GetValue(_advertise) ?? "127.0.0.1");
        control.Period = parsed.GetOptional(_period) ?? control.Period;
        control.GrantLifetime = parsed.GetOptional(_grantLifetime) ?? control.GrantLifetime;
        control.CounterLag = parsed.GetOptional(_counterLag) ?? TimeSpan.FromMilliseconds(600);
        control.UsageDays = parsed.GetOptional(_usageDays) ?? control.UsageDays;
        control.IsShadow = parsed.GetValue(_shadow);
        return new ServerOptions
        {
            Name = parsed.GetValue(_name) ?? Environment.MachineName,
            Storage = storage is null ? null : new StorageAccount(storage, identity, parsed.GetValue(_clientId)),
            DataFolder = storage is null ? parsed.GetValue(_data) ?? "swan-data" : null,
            ClusterId = parsed.GetValue(_cluster) ?? "swan",
            Urls = [.. (parsed.GetValue(_urls) ?? UsualUrl).Split(';')],
            Advertise = advertise,
            Listen = parsed.GetValue(_listen) is { } listen ? IPAddress.Parse(listen) : advertise,
            SiloPort = parsed.GetOptional(_siloPort) ?? 11111,
            GatewayPort = parsed.GetOptional(_gatewayPort) ?? 30000,
            OpenFlowPort = parsed.GetOptional(_openFlowPort) ?? 6653,
            Otlp = _otlp.Read(parsed),
            Control = control,
            Failover = new FailoverOptions
            {
                Lease = parsed.GetOptional(_lease) ?? failover.Lease,
                ProbeTimeout = parsed.GetOptional(_probeTimeout) ?? failover.ProbeTimeout,
            },
        };
    }

    /// <summary>Kestrel takes * and + for every address.</summary>
    private static bool IsUrl(string url) =>
        Uri.TryCreate(url.Replace('*', 'x').Replace('+', 'x'), UriKind.Absolute, out var uri)
            && uri is { Scheme: "http" or "https", PathAndQuery: "/" };

    private static Option<TimeSpan> Time(string name, string description, int leastMs = 100) => SharedOptions.Parsed(
        name,
        description,
        $"a time from {leastMs}ms to 10m, with its unit",
        text => Units.TryParseDuration(text, out var value) && value.TotalMilliseconds >= leastMs && value.TotalMinutes <= 10
            ? value
            : (TimeSpan?)null);

    private static Option<string?> Text(string name, string helpName, string description, string expected, Func<string, bool> allowed)
    {
        var option = new Option<string?>(name) { Description = description, HelpName = helpName };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !allowed(token.Value))
            {
                result.AddError($"{name} is {Printable.Quote(token.Value)}; give {expected}");
            }
        });
        return option;
    }

    /// <summary>The id is also the name of a blob container.</summary>
    [GeneratedRegex(@"^(?=.{3,63}\z)[a-z0-9]+(-[a-z0-9]+)*\z")]
    private static partial Regex ClusterId();
}
