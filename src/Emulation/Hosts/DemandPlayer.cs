using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Hosts;

/// <summary>
/// Plays a script on an emulated network, with one host for each service at each site that it sends from. Interactive
/// traffic is simply sent. After the last interval comes the first again.
/// </summary>
public sealed class DemandPlayer : IAsyncDisposable
{
    private const string InteractiveSender = "interactive";

    private readonly DemandScript _script;
    private readonly EmulatedNetwork _network;
    private readonly Dictionary<(string Service, string Site), (EmulatedHost Host, string[] Destinations)> _hosts;
    private readonly FlowKey[] _interactive;
    private readonly CancellationTokenSource _stopping = new();
    private readonly Lock _gate = new();
    private Network? _wiring;
    private Task _running = Task.CompletedTask;
    private int _position;

    /// <param name="connect">Gives the transport for a service and a host.</param>
    /// <param name="isForShadow">The switches will get no rules, so nothing is sent, and hosts state interactive demand too.</param>
    public DemandPlayer(
        DemandScript script,
        EmulatedNetwork network,
        Func<string, string, IGrantTransport> connect,
        TimeProvider time,
        bool isForShadow = false)
    {
        (_script, _network) = (script, network);
        Surges = script.Services.ToImmutableDictionary(service => service.Name, _ => 1.0);
        var lanes = script.Intervals.SelectMany(interval => interval.Demands).DistinctBy(demand => (demand.Service, demand.Key))
            .ToLookup(demand => demand.Class == TrafficClass.Interactive && !isForShadow);
        _interactive = [.. lanes[true].Select(demand => demand.Key).Distinct()];
        _hosts = lanes[false].GroupBy(demand => (Service: demand.Service!, Site: demand.Source)).ToDictionary(host => host.Key, host =>
        {
            var (service, site) = host.Key;
            var traffic = isForShadow ? null : new HostTraffic($"{service} at {site}", site, network);
            var emulated = new EmulatedHost(site, connect(service, $"emulated-{site}"), traffic, time);
            return (emulated, host.Select(demand => demand.Destination).ToArray());
        });
    }

    /// <summary>The moment of the series that is being played, if it has moments.</summary>
    public DateTimeOffset? Time => _script.Intervals.IsEmpty ? null : _script.Intervals[_position].Time;

    /// <summary>For each service of the script, the factor by which its demands are multiplied.</summary>
    public ImmutableDictionary<string, double> Surges { get; private set; }

    /// <summary>Completes when every host has put its first demand to its broker.</summary>
    public Task StartAsync()
    {
        Play(0);
        _running = Task.WhenAll(_hosts.Values.Select(entry => Task.Run(() => entry.Host.Client.RunAsync(_stopping.Token))));
        return Task.WhenAll(_hosts.Values.Select(entry => entry.Host.Answered));
    }

    public void Advance() => Play(1);

    /// <param name="service">One of <see cref="Surges"/>.</param>
    public void Surge(string service, double factor)
    {
        lock (_gate)
        {
            Surges = Surges.SetItem(service, factor);
            Play(0);
        }
    }

    /// <summary>From now on, hosts ask only for sites that this network has.</summary>
    public void Follow(Network network)
    {
        _wiring = network;
        Play(0);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _running;
        _stopping.Dispose();
    }

    private void Play(int steps)
    {
        if (_script.Intervals.IsEmpty)
        {
            return;
        }

        lock (_gate)
        {
            _position = (_position + steps) % _script.Intervals.Length;
            var rates = _script.Intervals[_position].Demands.AggregateBy(
                demand => (_hosts.ContainsKey((demand.Service!, demand.Source)) ? demand.Service : null, demand.Source, demand.Destination),
                0.0,
                (sum, demand) => sum + (demand.RateMbps * Surges[demand.Service!])).ToDictionary();
            foreach (var flow in _interactive)
            {
                _network.SetSending(InteractiveSender, flow, rates.GetValueOrDefault((null, flow.Source, flow.Destination)), until: null);
            }

            // A host names every destination that it will ever have, so that one that is idle for a while does not come back as new.
            foreach (var ((service, site), (host, destinations)) in _hosts)
            {
                host.Client.SetDemands(destinations.Where(destination => _wiring is null || _wiring.FindSite(destination) is not null)
                    .Select(destination => new DestinationRate(destination, rates.GetValueOrDefault((service, site, destination)))));
            }
        }
    }
}
