using System.Collections.Concurrent;
using SwanOrleans.Contracts;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>What the network is doing, rebuilt from the switches' tables alone (SWAN 4.4).</summary>
internal sealed class NetworkView
{
    private readonly Dictionary<(string Switch, uint Port), Wire> _wireAt;
    private readonly Dictionary<(string Switch, uint Label), LabelRule> _labelRules;
    private readonly Dictionary<FlowKey, IngressRule> _ingress;
    private readonly Dictionary<uint, Route> _routes = [];
    private readonly ImmutableArray<InstalledFlow> _flows;
    private readonly ConcurrentDictionary<SiteView, Dictionary<FlowKey, IngressParts>> _entering = [];

    public NetworkView(Network network, IEnumerable<SwitchReport> reports)
    {
        Reports = reports.ToDictionary(report => report.Name);
        Network = network.WithCapacities(wire => SwitchPorts.IsDown(wire, PortsOf) ? 0 : wire.CapacityMbps);
        Limits = new()
        {
            Detached = [.. network.Switches.Where(one => Reports[one.Name].DownPorts.Contains(one.HostPort)).Select(one => one.Name)],
        };
        Wires = Network.Wires.ToDictionary(wire => wire.Name);
        _wireAt = Network.Wires.ToDictionary(wire => (wire.From, wire.FromPort));
        _labelRules = Reports.Values.SelectMany(report => report.Table?.Labels ?? [], (report, rule) => (report.Name, rule))
            .ToDictionary(held => (held.Name, held.rule.Label), held => held.rule);
        _ingress = Reports.Values.SelectMany(report => report.Table?.Ingress ?? [], (report, rule) =>
            (new FlowKey(report.Name, rule.Destination, rule.Class), rule)).ToDictionary();
        _flows = [.. Reports.Values.SelectMany(report => IngressRules(report)
            .GroupBy(rule => new FlowKey(report.Name, rule.Destination, rule.Class), Read))];
        Labels = _routes.DistinctBy(tunnel => tunnel.Value).ToDictionary(tunnel => tunnel.Value, tunnel => tunnel.Key);
    }

    /// <summary>The network, with no capacity on the wires that are down.</summary>
    public Network Network { get; }

    public SwitchLimits Limits { get; }

    /// <summary>All that can carry traffic now, drained or not.</summary>
    public SiteView Sites => field ??= SiteView.Of(Network, Limits);

    /// <summary>A switch whose tables have never been read and that can get traffic, if there is one.</summary>
    public string? Unread => Network.Wires.Where(wire => wire.CapacityMbps > 0).SelectMany(wire => (string[])[wire.From, wire.To])
        .FirstOrDefault(name => Reports[name].Table is null);

    public IReadOnlyDictionary<string, Wire> Wires { get; }

    public IReadOnlyDictionary<string, SwitchReport> Reports { get; }

    /// <summary>The whole tunnels that some flow uses.</summary>
    public IReadOnlyDictionary<Route, uint> Labels { get; }

    /// <summary>The rules that a switch has or may have.</summary>
    public static IEnumerable<IngressRule> IngressRules(SwitchReport report) => (report.Table?.Ingress ?? []).Concat(report.InDoubt);

    /// <summary>The network after some of its switches have been changed.</summary>
    public NetworkView With(IReadOnlyDictionary<string, SwitchTable> tables) => tables.Count == 0 ? this : new(
        Network,
        Reports.Values.Select(report =>
            tables.TryGetValue(report.Name, out var table) ? report with { Table = table, InDoubt = [] } : report));

    /// <summary>The rule that the tables show for a flow whose source is a switch.</summary>
    public IngressRule? RuleOf(FlowKey part) => _ingress.GetValueOrDefault(part);

    /// <summary>The key between sites of a flow whose source is a switch.</summary>
    public FlowKey SiteKey(FlowKey key) => key with { Source = Network.SiteOf(key.Source).Name };

    /// <summary>
    /// The installed flows by their keys between sites. Rules at a switch that is out of service carry nothing, and are left out.
    /// </summary>
    public IReadOnlyDictionary<FlowKey, IngressParts> FlowsEntering(SiteView sites) => _entering.GetOrAdd(sites, _ => _flows
        .Where(flow => sites.IngressSwitches(SiteKey(flow.Key).Source).Contains(flow.Key.Source))
        .GroupBy(flow => SiteKey(flow.Key))
        .ToDictionary(flow => flow.Key, flow => new IngressParts([.. flow], sites.IngressSwitches(flow.Key.Source).Length)));

    /// <summary>The flows between sites that have, or may have, such an excess at any of their switches.</summary>
    public HashSet<FlowKey> FlowsWith(Func<Excess, bool> isWanted) => [.. Reports.Values.SelectMany(report => IngressRules(report)
        .Where(rule => rule.Excess is { } excess && isWanted(excess))
        .Select(rule => SiteKey(new(report.Name, rule.Destination, rule.Class))))];

    public SwitchPorts PortsOf(string switchName) => SwitchPorts.Of(Reports[switchName]);

    /// <summary>Every entry of a switch that is taken now.</summary>
    public int EntriesOf(string switchName) => Math.Max(Reports[switchName].Table?.Entries ?? 0, TableLayout.FixedEntries);

    /// <summary>The entries that are free now, for each switch whose table has a limit.</summary>
    public Dictionary<string, int> FreeEntries() => Network.Switches.Where(device => device.Rules is not null)
        .ToDictionary(device => device.Name, device => Math.Max(0, device.Rules!.Value - EntriesOf(device.Name)));

    /// <summary>Whether its site's routers hand the switch traffic.</summary>
    public bool IsIngress(string switchName) => Sites.IngressSwitches(Network.SiteOf(switchName).Name).Contains(switchName);

    public Wire? WireAt(string switchName, uint port) => _wireAt.GetValueOrDefault((switchName, port));

    /// <summary>Whether a tunnel is in place, or could be put in place.</summary>
    public bool CanUse(Route route) => Labels.ContainsKey(route) || CanLay(route);

    /// <summary>Whether all the switches answer at which a tunnel needs a rule.</summary>
    public bool CanLay(Route route) => route.Links.All(link => Reports[Wires[link].To].IsReachable);

    /// <summary>The wires that a bucket's packets cross, whether or not they arrive.</summary>
    public IEnumerable<Wire> Trail(string switchName, Bucket bucket)
    {
        HashSet<string> visited = [switchName];
        for (var wire = WireAt(switchName, bucket.Port); wire is not null;)
        {
            yield return wire;
            wire = visited.Add(wire.To) && _labelRules.GetValueOrDefault((wire.To, bucket.Label)).OutPort is { } port
                ? WireAt(wire.To, port)
                : null;
        }
    }

    /// <summary>The tunnels of a rule's burst route that arrive, over wires that are up.</summary>
    public Dictionary<Route, uint> BurstLabels(string switchName, IngressRule rule) => (rule.Excess?.Buckets ?? [])
        .Select(bucket => (Route: Arrival(switchName, rule.Destination, bucket)!, bucket.Label))
        .Where(tunnel => tunnel.Route?.Links.All(link => Wires[link].CapacityMbps > 0) == true)
        .DistinctBy(tunnel => tunnel.Route).ToDictionary();

    private InstalledFlow Read(FlowKey key, IEnumerable<IngressRule> versions)
    {
        var shares = new OrderedDictionary<Route, double>();
        var isWhole = true;
        foreach (var rule in versions)
        {
            var taken = Network.FindSwitch(key.Source)!.Shares(
                [.. rule.Buckets.Select(bucket => bucket.Weight)], at => WireAt(key.Source, rule.Buckets[at].Port)?.CapacityMbps > 0);
            var weights = rule.Buckets.Zip(taken, (bucket, share) => (Route: Follow(key, bucket), Weight: share)).ToList();
            var total = weights.Sum(bucket => bucket.Weight);
            isWhole &= total > 0 && weights.All(bucket => bucket.Route is not null);
            foreach (var (route, weight) in weights.Where(bucket => bucket.Route is not null)
                .AggregateBy(bucket => bucket.Route!, 0.0, (sum, bucket) => sum + bucket.Weight))
            {
                shares[route] = Math.Max(shares.GetValueOrDefault(route), total > 0 ? weight / total : 0);
            }
        }

        return new InstalledFlow(key, [.. shares.Select(share => (share.Key, share.Value))], isWhole)
        {
            BurstShares = [.. versions.SelectMany(rule => BurstShares(key.Source, rule.Excess?.Buckets ?? []))],
        };
    }

    private IEnumerable<(Route, double)> BurstShares(string switchName, ImmutableArray<Bucket> buckets) => buckets
        .GroupBy(bucket => new Route([.. Trail(switchName, bucket).Select(wire => wire.Name)]), bucket => (double)bucket.Weight)
        .Select(tunnel => (tunnel.Key, tunnel.Sum() / Math.Max(1, buckets.Sum(bucket => bucket.Weight))));

    /// <summary>A label that has already been seen on another route makes no tunnel.</summary>
    private Route? Follow(FlowKey key, Bucket bucket) => Arrival(key.Source, key.Destination, bucket) is { } route
        && (_routes.TryAdd(bucket.Label, route) || _routes[bucket.Label].Equals(route)) ? route : null;

    /// <summary>The route that a bucket's packets take, or null if they do not reach the destination.</summary>
    private Route? Arrival(string switchName, string destination, Bucket bucket) =>
        Trail(switchName, bucket).ToArray() is [.., var last] trail && Network.SiteOf(last.To).Name == destination
        && _labelRules.TryGetValue((last.To, bucket.Label), out var rule) && rule.OutPort is null
            ? new Route([.. trail.Select(wire => wire.Name)])
            : null;
}
