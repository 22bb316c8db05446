using System.Net;
using System.Text.Json;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Lab;
using SwanOrleans.Model;

namespace SwanOrleans.Rig.Packets;

/// <summary>A lab, and a <c>swan serve</c> that drives it.</summary>
public sealed class Testbed : IAsyncDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly int _openFlowPort = FreePorts.Next();
    private readonly TimeSpan _period;
    private Daemon? _controller;

    private Testbed(string folder, TimeSpan period)
    {
        (Folder, _period) = (folder, period);
        Api = new ClusterApi(_http, [Url], null);
    }

    /// <summary>Holds the logs, and what the controller stores.</summary>
    public string Folder { get; }

    /// <summary>Hosts reach the API at the same address.</summary>
    public Uri Url { get; } = new($"http://127.0.0.1:{FreePorts.Next()}");

    public ClusterApi Api { get; }

    public NetworkLab Lab { get; private set; } = null!;

    public Network Network => Lab.Layout.Network;

    public string ControllerLog => Path.Combine(Folder, "controller.log");

    /// <summary>Returns when the controller has given every switch its tunnels.</summary>
    /// <param name="folder">It is emptied first.</param>
    public static async Task<Testbed> StartAsync(
        Network network, LabOptions options, TimeSpan period, string folder, CancellationToken cancellationToken)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        var testbed = new Testbed(Directory.CreateDirectory(folder).FullName, period);
        try
        {
            testbed.StartController();
            testbed.Lab = await NetworkLab.StartAsync(network, options with
            {
                Controllers = [new IPEndPoint(IPAddress.Loopback, testbed._openFlowPort)],
                Servers = [new DnsEndPoint(testbed.Url.Host, testbed.Url.Port)],
            });
            await testbed.Api.PutAsync("network", NetworkFile.ToJson(network), cancellationToken);
            foreach (var device in network.Switches)
            {
                await testbed.WaitAsync(
                    RouteOf(device.Name), state => state.GetProperty("tunnels").GetArrayLength() > 0, cancellationToken);
            }

            await testbed.WaitAsync("plan", _ => true, cancellationToken);
            return testbed;
        }
        catch
        {
            await testbed.DisposeAsync();
            throw;
        }
    }

    public static string RouteOf(string switchName) => $"switches/{Uri.EscapeDataString(switchName)}";

    public Wire Wire(string name) => Network.Wires.Single(wire => wire.Name == name);

    /// <summary>Each is a new process with new ports for Orleans, on the store of the last.</summary>
    public void StartController() => _controller = new Daemon(
        [
            .. SwanProgram.Command, "serve", "--data", Path.Combine(Folder, "data"), "--urls", $"{Url}",
            "--period", $"{_period.TotalSeconds}s", "--openflow-port", $"{_openFlowPort}",
            "--silo-port", $"{FreePorts.Next()}", "--gateway-port", $"{FreePorts.Next()}",
        ],
        ControllerLog);

    /// <param name="service">As <c>swan agent --service</c> takes it.</param>
    public Daemon StartAgent(LabHost host, string service) => new(
        [
            .. host.Namespace.Enter, .. SwanProgram.Command, "agent", "--controller", $"{Url}", "--site", host.Site,
            "--host", $"{host.Site}-{host.Name}", "--interface", LabHost.Device, $"--service={service}",
        ],
        Path.Combine(Folder, $"agent-{host.Site}-{host.Name}.log"));

    public Task KillControllerAsync() => _controller!.KillAsync();

    public Task<JsonElement> GetAsync(string route, CancellationToken cancellationToken) => WaitAsync(route, _ => true, cancellationToken);

    public async Task<JsonElement> WaitAsync(string route, Func<JsonElement, bool> condition, CancellationToken cancellationToken)
    {
        while (true)
        {
            if (await Api.GetAsync(route, cancellationToken) is { } answer && condition(answer))
            {
                return answer;
            }

            await Task.Delay(Poll, cancellationToken);
        }
    }

    public async Task<Plan> GetPlanAsync(CancellationToken cancellationToken) =>
        PlanFile.Parse((await GetAsync("plan", cancellationToken)).GetRawText(), "plan");

    /// <summary>Waits until so many more rounds have finished.</summary>
    public async Task WaitForRoundsAsync(int count, CancellationToken cancellationToken)
    {
        var last = Round(await GetAsync("status", cancellationToken)) + count;
        await WaitAsync("status", status => Round(status) >= last, cancellationToken);

        static long Round(JsonElement status) => status.GetProperty("round").GetInt64();
    }

    /// <summary>Asks for a rate until it is cancelled, for a service that is named after the class.</summary>
    /// <param name="enough">It returns when it holds this part of the rate.</param>
    public async Task AskAsync(FlowKey flow, double rateMbps, CancellationToken asking, double enough = 0.95)
    {
        await Api.AddServicesAsync([new Service(flow.Class.Name(), flow.Class, 1)], asking);
        var client = new GrantClient(Api.Connect(flow.Class.Name(), $"{flow.Source}-{flow.Destination}"), flow.Source, TimeProvider.System);
        client.SetDemands([new DestinationRate(flow.Destination, rateMbps)]);
        _ = client.RunAsync(asking);
        while (client.RateMbps(flow.Destination) < enough * rateMbps)
        {
            await Task.Delay(Poll, asking);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await (_controller?.DisposeAsync() ?? default);
        await (Lab?.DisposeAsync() ?? default);
    }
}
