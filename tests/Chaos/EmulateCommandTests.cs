using System.Text.Json;
using SwanOrleans.Lab;
using SwanOrleans.Rig;

namespace SwanOrleans.Chaos.Tests;

[Collection("Silo processes")]
public sealed class EmulateCommandTests : IDisposable
{
    private const string Token = "0f1e2d3c4b5a69788796a5b4c3d2e1f00f1e2d3c";

    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<string, string> _tokens = new() { ["SWAN_ADMIN_TOKEN"] = Token, ["SWAN_TOKEN"] = Token };
    private readonly string _api = $"http://127.0.0.1:{FreePorts.Next()}";
    private readonly int _openFlowPort = FreePorts.Next();

    public EmulateCommandTests()
    {
        File.WriteAllText(In("network.yaml"), "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1000}]");
        File.WriteAllText(In("thin.yaml"), "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 500}]");
        File.WriteAllText(In("demands.csv"), "source,destination,rate,class\na,b,800,elastic");
    }

    [Fact]
    public async Task Switches_outlive_their_silo_and_a_network_that_is_not_as_described_is_reported()
    {
        await using var first = Serve();
        await using var emulator = Emulate("network.yaml", "--put");
        await SeeAsync(emulator, line => line.GetProperty("peakLoad").GetDouble() == 0.8);

        await first.KillAsync();
        await SeeAsync(emulator, line => line.GetProperty("mastered").GetInt32() == 0 && line.GetProperty("entries").GetInt32() > 0);
        await using var second = Serve();
        await SeeAsync(emulator, line => line.GetProperty("mastered").GetInt32() == 2);
        Assert.Equal(0, await emulator.StopAsync());
        Assert.Contains("saw no breach", emulator.LastLines, StringComparison.Ordinal);

        await using var thin = Emulate("thin.yaml");
        await SeeAsync(thin, line => line.GetProperty("breaches").GetInt32() > 0);
        Assert.Equal(1, await thin.StopAsync());
        var breach = File.ReadLines(thin.LogPath).First(line => line.StartsWith("error:", StringComparison.Ordinal));
        Assert.StartsWith("error: safety rule 1: Link a>b carries 800 Mbps", breach, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--controller 127.0.0.1:6653", "Write tcp:HOST:PORT")]
    [InlineData("--controller tcp:127.0.0.1:6653 --put", "need the cluster's HTTP API")]
    [InlineData("--controller tcp:127.0.0.1:6653 --api silo", "is no silo's address")]
    public async Task Bad_usage_is_named(string options, string message)
    {
        await using var emulator =
            new Daemon([.. SwanProgram.Command, "emulate", In("network.yaml"), .. options.Split(' ')], In("usage.log"));

        Assert.Equal(2, await emulator.Exited);
        Assert.Contains(message, emulator.LastLines, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static Task SeeAsync(Daemon emulator, Func<JsonElement, bool> condition) => Eventually.TrueAsync(() =>
    {
        Assert.False(emulator.Exited.IsCompleted, emulator.LastLines);
        var last = emulator.LastLines.Split('\n').LastOrDefault(line => line is ['{', .., '}']);
        return last is not null && condition(JsonElement.Parse(last));
    });

    private string In(string name) => Path.Combine(_folder.Path, name);

    private Daemon Serve() => new(
        [
            .. SwanProgram.Command, "serve", "--data", In("data"), "--urls", _api, "--period", "1s", "--openflow-port", $"{_openFlowPort}",
            "--silo-port", $"{FreePorts.Next()}", "--gateway-port", $"{FreePorts.Next()}",
        ],
        In("serve.log"),
        _tokens);

    private Daemon Emulate(string network, params string[] more) => new(
        [
            .. SwanProgram.Command, "emulate", In(network), In("demands.csv"), "--json", "--api", _api,
            "--controller", $"tcp:localhost:{_openFlowPort}", .. more,
        ],
        In($"{network}.log"),
        _tokens);
}
