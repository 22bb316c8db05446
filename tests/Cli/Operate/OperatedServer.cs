using System.Net;
using System.Text;
using SwanOrleans.Cli.Tests.Security;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Cli.Tests.Operate;

/// <summary>One server with tokens and https, which the tests of a collection share in turn.</summary>
/// <remarks>It has finished a round before the first of them, so that each finds the same whenever it runs. No switch connects.</remarks>
public sealed class OperatedServer : IAsyncLifetime, IDisposable
{
    public const string Plain = """
        network:
          sites: [{name: a}, {name: b}]
          links: [{from: a, to: b, capacity: 1000}]
        """;

    private readonly Authority _authority = new();

    internal SecuredServer Server { get; private set; } = null!;

    internal string Url => Server.Server.Urls.First();

    internal string AuthorityFile { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var folder = _authority.Issue("swan-silo");
        AuthorityFile = Path.Combine(folder, "ca.crt");
        var security = new SecurityOptions { AdminToken = SecuredServer.Admin, HttpTls = new(folder, TimeProvider.System) };
        Server = await SecuredServer.StartAsync(
            new() { Urls = ["https://127.0.0.1:0"], Security = security, Control = { ConnectGrace = TimeSpan.FromMilliseconds(1) } },
            _authority);
        await ResetAsync();
        await Eventually.TrueAsync(async () => await Server.StatusAsync(SecuredServer.Admin, "GET", "traffic") == HttpStatusCode.OK);
    }

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    public void Dispose() => _authority.Dispose();

    /// <summary>Runs a command with these variables and no others. The server is always named, so none goes to the usual port.</summary>
    internal static async Task<Outcome> RunAsync(string url, Dictionary<string, string> variables, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, error) { Variable = name => name == "SWAN_SERVER" ? url : variables.GetValueOrDefault(name) };
        var exitCode = await SwanCommand.RunAsync(args, terminal, TestContext.Current.CancellationToken);
        return new Outcome(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    internal Task ResetAsync() => Server.ReadAsync(SecuredServer.Admin, "PUT", "intent", Plain);

    internal Task<Outcome> RunAsync(params string[] args) =>
        RunAsync(Url, new() { ["SWAN_CA"] = AuthorityFile, ["SWAN_ADMIN_TOKEN"] = SecuredServer.Admin }, args);

    /// <summary>Runs a command that must succeed, and gives its standard output.</summary>
    internal async Task<string> OutAsync(params string[] args)
    {
        var outcome = await RunAsync(args);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome.Out;
    }
}

[CollectionDefinition]
public sealed class OperatedServerUsers : ICollectionFixture<OperatedServer>;
