using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;
using SwanOrleans.OpenFlow;
using SwanOrleans.Silo;
using SwanOrleans.Silo.Security;
using static SwanOrleans.Cli.Input.SharedOptions;

namespace SwanOrleans.Cli.Serve;

/// <summary>The options for tokens, TLS and limits.</summary>
internal sealed class SecurityFlags(Func<string, string?> environment)
{
    private static readonly Dictionary<string, Insecure> Risks = new()
    {
        ["no-tokens"] = Insecure.NoTokens,
        ["plain-http"] = Insecure.PlainHttp,
        ["plain-orleans"] = Insecure.PlainOrleans,
        ["plain-openflow"] = Insecure.PlainOpenFlow,
    };

    private readonly Option<string?> _tokenFile = Text("--admin-token-file", "FILE", "Holds the first token. Or set SWAN_ADMIN_TOKEN.");
    private readonly Option<string?> _tls = Text("--tls", "DIR", "The folder of the silo's tls.crt, tls.key and ca.crt.");
    private readonly Option<string?> _httpTls = Text("--http-tls", "DIR", "Another such folder for https:// addresses.");
    private readonly Option<string?> _openFlowTls = Text("--openflow-tls", "DIR", "Another such folder for switches.");
    private readonly Option<string?> _insecure =
        Text("--allow-insecure", "LIST", $"What to do without beyond loopback, with commas: {string.Join(", ", Risks.Keys)}.");
    private readonly Option<string?> _authority = Text("--jwt-authority", "URL", "Accept JWTs from this OpenID Connect issuer.");
    private readonly Option<string?> _keys = Text("--jwt-keys", "FILE", "Accept JWTs signed by a key of this JSON Web Key Set.");
    private readonly Option<string?> _issuer = Text("--jwt-issuer", "TEXT", "With --jwt-keys, the issuer that JWTs must name.");
    private readonly Option<string?> _audience = Text("--jwt-audience", "TEXT", "The audience that JWTs must name.");
    private readonly Option<string?> _claim =
        Text("--jwt-role-claim", "NAME", "The claim with swan.admin, swan.viewer or swan.host:SERVICE. [default: roles]");
    private readonly Option<int> _body = SharedOptions.Count("--max-body-kb", "The largest body of a request. [default: 1024]");
    private readonly Option<int> _network = SharedOptions.Count("--max-network-kb", "The largest network. [default: 65536]", 1 << 20);
    private readonly Option<int> _rate = SharedOptions.Count("--max-request-rate", "Requests a second for a token. [default: 50000]");
    private readonly Option<int> _services = SharedOptions.Count("--max-services", "The most services. [default: 10000]");
    private readonly Option<int> _hosts = SharedOptions.Count("--max-hosts", "The most hosts of a service at a site. [default: 100000]");
    private readonly Option<int> _tokens = SharedOptions.Count("--max-tokens", "The most stored tokens. [default: 10000]");

    public IEnumerable<Option> All =>
    [
        _tokenFile, _tls, _httpTls, _openFlowTls, _insecure, _authority, _keys, _issuer, _audience, _claim,
        _body, _network, _rate, _services, _hosts, _tokens,
    ];

    /// <exception cref="InputException">The options contradict each other, or one lacks another.</exception>
    /// <exception cref="IOException">A folder of certificates cannot be used.</exception>
    public ServerOptions Apply(ServerOptions server, ParseResult parsed)
    {
        var (token, limits) = (environment("SWAN_ADMIN_TOKEN") is [_, ..] given ? given : null, new Limits());
        RefuseIf(token is not null && parsed.GetValue(_tokenFile) is not null, _tokenFile, "SWAN_ADMIN_TOKEN is set too; remove one");
        var tls = Folder(_tls);
        RefuseIf(tls is not null && !PeerNames.IsSilo(tls.Certificate), _tls, $"tls.crt lacks the DNS name {PeerNames.Silo}; add it");
        server.Control.MostServices = parsed.GetOptional(_services) ?? server.Control.MostServices;
        server.Control.MostHosts = parsed.GetOptional(_hosts) ?? server.Control.MostHosts;
        return server with
        {
            Security = new SecurityOptions
            {
                AdminToken = token,
                AdminTokenFile = parsed.GetValue(_tokenFile),
                Jwt = ReadJwt(parsed),
                OrleansTls = tls,
                HttpTls = Folder(_httpTls) ?? tls,
                OpenFlowTls = Folder(_openFlowTls) ?? tls,
                Allowed = ReadRisks(parsed),
                Limits = new Limits
                {
                    BodyKilobytes = parsed.GetOptional(_body) ?? limits.BodyKilobytes,
                    NetworkKilobytes = parsed.GetOptional(_network) ?? limits.NetworkKilobytes,
                    RequestsPerSecond = parsed.GetOptional(_rate) ?? limits.RequestsPerSecond,
                    Tokens = parsed.GetOptional(_tokens) ?? limits.Tokens,
                },
            },
        };

        TlsFolder? Folder(Option<string?> option) =>
            parsed.GetValue(option) is { } path ? new(path, TimeProvider.System, checksPeers: option != _httpTls) : null;
    }

    private Insecure ReadRisks(ParseResult parsed)
    {
        var allowed = Insecure.None;
        foreach (var word in parsed.GetValue(_insecure)?.Split(',', StringSplitOptions.TrimEntries) ?? [])
        {
            var isKnown = Risks.TryGetValue(word, out var risk);
            RefuseIf(!isKnown, _insecure, $"{Printable.Quote(word)} is unknown; give any of {string.Join(", ", Risks.Keys)}");
            allowed |= risk;
        }

        return allowed;
    }

    private JwtOptions? ReadJwt(ParseResult parsed)
    {
        var (authority, keys, issuer) = (parsed.GetValue(_authority), parsed.GetValue(_keys), parsed.GetValue(_issuer));
        var (audience, claim) = (parsed.GetValue(_audience), parsed.GetValue(_claim));
        if ((authority ?? keys ?? issuer ?? audience ?? claim) is null)
        {
            return null;
        }

        RefuseIf((authority is null) == (keys is null), _authority, "JWTs need either this or --jwt-keys; give one of them");
        RefuseIf((keys is null) != string.IsNullOrWhiteSpace(issuer), _issuer, "this goes with --jwt-keys; give both or neither");
        RefuseIf(string.IsNullOrWhiteSpace(audience), _audience, "without it, a JWT meant for any application would be accepted; give it");
        RefuseIf(
            authority is not null && !(Uri.TryCreate(authority, UriKind.Absolute, out var url)
                && url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }),
            _authority,
            "keys must not be fetched in the clear; give an https:// address");
        return new((authority ?? issuer)!, audience!, keys, claim ?? "roles");
    }
}
