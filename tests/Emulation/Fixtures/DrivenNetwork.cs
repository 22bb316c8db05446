using System.Net;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation.Tests;

/// <summary>An emulated network under the controller's own hub and drivers, over loopback. A path is written <c>"a u v x"</c>.</summary>
internal sealed class DrivenNetwork : IAsyncDisposable
{
    private readonly SwitchHub _hub = new(TimeProvider.System);
    private readonly Dictionary<string, uint> _labels = [];
    private readonly Dictionary<FlowKey, double> _believed = [];
    private Network _network;

    public DrivenNetwork(string links)
        : this(Networks.Of(links))
    {
    }

    public DrivenNetwork(Network network)
    {
        _network = network;
        _hub.Expect(_network.Switches);
        Emulated = new EmulatedNetwork(_network, 0.1, Time);
        Emulated.Connect([_hub.Listen(new IPEndPoint(IPAddress.Loopback, 0))]);
    }

    public FakeTimeProvider Time { get; } = new();

    public EmulatedNetwork Emulated { get; }

    public Observer Observer => Emulated.Observer;

    public IEnumerable<int> BrokenRules => Observer.Breaches.Select(breach => breach.Rule);

    public void Rewire(string links) => Emulated.Rewire(_network = Networks.Of(links));

    public void Believe(FlowKey flow, double rateMbps)
    {
        _believed[flow] = rateMbps;
        Observer.Believe(_believed);
    }

    /// <summary>Changes a flow's rate in the order that keeps safety rules 3 and 4.</summary>
    public void Send(FlowKey flow, double rateMbps)
    {
        var until = Time.GetUtcNow().AddHours(1);
        Emulated.SetSending("host", flow, 0, until);
        Emulated.RecordGrant("host", flow, 0, until);
        Believe(flow, rateMbps);
        Emulated.RecordGrant("host", flow, rateMbps, until);
        Emulated.SetSending("host", flow, rateMbps, until);
    }

    public async Task<SwitchDriver> DriverAsync(string name)
    {
        var driver = await ClaimAsync(name);
        await driver.RepairAsync(TestContext.Current.CancellationToken);
        return driver;
    }

    /// <summary>A driver that has repaired nothing. A connection that the switch has just ended is passed over.</summary>
    public async Task<SwitchDriver> ClaimAsync(string name)
    {
        var device = _network.FindSwitch(name)!;
        while (true)
        {
            if (_hub.Find(device.DatapathId) is { } connection)
            {
                var driver = new SwitchDriver(connection, _network, device);
                try
                {
                    await driver.ClaimAsync(1, TestContext.Current.CancellationToken);
                    return driver;
                }
                catch (IOException lost) when (lost is not SwitchRefusedException)
                {
                    await connection.Closed;
                }
            }

            await Task.Delay(5, TestContext.Current.CancellationToken);
        }
    }

    /// <summary>Installs the tunnels that are new, and then splits the flow over them at their first switch.</summary>
    public async Task RouteAsync(FlowKey flow, params (string Path, ushort Weight)[] tunnels) => await ApplyAsync(
        tunnels[0].Path.Split(' ')[0], new TableChange { Ingress = [new(flow.Destination, flow.Class, await LayAsync(tunnels))] });

    /// <summary>Installs the tunnels that are new, and gives a split over them.</summary>
    public async Task<ImmutableArray<Bucket>> LayAsync(params (string Path, ushort Weight)[] tunnels)
    {
        var buckets = new List<Bucket>();
        foreach (var (path, weight) in tunnels)
        {
            var hops = path.Split(' ');
            if (_labels.TryAdd(path, LabelRule.FirstLabel + (uint)_labels.Count))
            {
                for (var hop = 1; hop < hops.Length; hop++)
                {
                    var port = hop + 1 < hops.Length ? _network.PortTo(hops[hop], hops[hop + 1]) : (uint?)null;
                    await ApplyAsync(hops[hop], new TableChange { PutLabels = [new LabelRule(_labels[path], port)] });
                }
            }

            buckets.Add(new Bucket(_labels[path], _network.PortTo(hops[0], hops[1]), weight));
        }

        return [.. buckets];
    }

    public Task RemoveLabelAsync(string path, string name) => ApplyAsync(name, new TableChange { RemoveLabels = [_labels[path]] });

    public async Task ApplyAsync(string name, TableChange change) =>
        Assert.Empty((await (await DriverAsync(name)).ApplyAsync(change, TestContext.Current.CancellationToken)).Errors);

    public async ValueTask DisposeAsync()
    {
        await Emulated.DisposeAsync();
        await _hub.DisposeAsync();
    }
}
