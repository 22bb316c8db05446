using System.Text.Json;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Rig.Chaos;

/// <summary>A small network whose hosts want more than it can carry, and want something else every second.</summary>
internal sealed class Workload
{
    private const int HostsABroker = 3;
    private static readonly Network Sites = NetworkFile.Parse(ChaosNetwork.Wiring, "the chaos network").Network;
    private static readonly Service[] Services = [new("copies", TrafficClass.Elastic, 1), new("backups", TrafficClass.Background, 1)];
    private static readonly (string Source, string Destination)[] Pairs = [("a", "b"), ("c", "d"), ("e", "b")];
    private static readonly Demand Interactive = new("a", "b", TrafficClass.Interactive, 150);

    private readonly SiloCluster _cluster;
    private volatile bool _isSteady;

    public Workload(SiloCluster cluster)
    {
        _cluster = cluster;
        Switches = [.. Sites.Sites.Select(site => Network.Switch(site.Name))];
        Hosts =
        [
            .. from host in Enumerable.Range(0, HostsABroker)
               from service in Services
               from pair in Pairs
               select new WatchedHost(service.Name, $"{pair.Source}-{host}", pair.Source, pair.Destination, Network),
        ];
    }

    public EmulatedNetwork Network { get; } = new(Sites, new PlanningOptions().Scratch, TimeProvider.System);

    public ImmutableArray<EmulatedSwitch> Switches { get; }

    public ImmutableArray<WatchedHost> Hosts { get; }

    public long Operations => Switches.Sum(device => device.Operations);

    /// <summary>While it is set, demand stays as it is.</summary>
    public bool IsSteady { get => _isSteady; set => _isSteady = value; }

    /// <summary>Has the switches dial the ports that the silos have now.</summary>
    public void Connect() => Network.Connect(_cluster.Silos.Select(silo => silo.OpenFlow));

    /// <summary>Whether the plan in force was made for what the hosts want now.</summary>
    public async Task<bool> IsPlannedForAsync(CancellationToken cancellationToken)
    {
        if (await _cluster.Api.GetAsync("plan", cancellationToken) is not { } plan)
        {
            return false;
        }

        var planned = plan.GetProperty("flows").EnumerateArray().ToDictionary(
            flow => (Text(flow, "source"), Text(flow, "destination"), Text(flow, "class")),
            flow => flow.GetProperty("demandMbps").GetDouble());
        return Services.All(service => Pairs.All(pair =>
            planned.GetValueOrDefault((pair.Source, pair.Destination, service.Class.Name()))
                == Hosts.Where(host => host.Sends(service.Name, pair.Source, pair.Destination)).Sum(host => host.DemandMbps)));

        static string? Text(JsonElement flow, string name) => flow.GetProperty(name).GetString();
    }

    public async Task RunAsync(Random random, CancellationToken stopping)
    {
        await _cluster.Api.AddServicesAsync(Services, stopping);
        await _cluster.Api.PutAsync("network", NetworkFile.ToJson(Sites), stopping);
        Connect();
        var follower = new ClusterFollower(_cluster.Api, Network.Observer, [new DemandInterval(null, [Interactive])]);
        Network.SetSending("users", Interactive.Key, Interactive.RateMbps, until: null);
        await Task.WhenAll([.. Hosts.Select(Start), ChangeDemandAsync(random, stopping), FollowAsync(follower, stopping)]);

        // One host of each broker polls. The hosts are spread over the silos.
        Task Start(WatchedHost host, int index)
        {
            Uri[] silos = [.. _cluster.Silos.Select(silo => silo.Url)];
            random.Shuffle(silos);
            var api = new ClusterApi(_cluster.Http, silos, _cluster.AdminToken);
            return index < Hosts.Length / HostsABroker ? host.PollAsync(api, silos, stopping) : host.RunClientAsync(api, stopping);
        }
    }

    private static async Task FollowAsync(ClusterFollower follower, CancellationToken stopping)
    {
        while (true)
        {
            await follower.RefreshAsync(stopping);
            await Task.Delay(TimeSpan.FromSeconds(1), stopping);
        }
    }

    private async Task ChangeDemandAsync(Random random, CancellationToken stopping)
    {
        while (true)
        {
            foreach (var host in IsSteady ? [] : Hosts)
            {
                host.Want(random.Next(20, 600));
            }

            await Task.Delay(TimeSpan.FromSeconds(1), stopping);
        }
    }
}
