using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>The switches as they are wired now, and which of them a site's routers use.</summary>
internal sealed class Topology
{
    private Dictionary<string, Datapath> _datapaths = [];
    private Dictionary<string, LinkState> _links = [];
    private Dictionary<string, ImmutableArray<Datapath>> _inService = [];

    public Network Network { get; private set; } = new([], []);

    public IEnumerable<Datapath> Datapaths => _datapaths.Values;

    public IEnumerable<LinkState> Links => _links.Values;

    public Datapath Datapath(string name) =>
        _datapaths.GetValueOrDefault(name) ?? throw new ArgumentException($"The network has no switch named '{name}'.", nameof(name));

    public LinkState Link(string name) =>
        _links.GetValueOrDefault(name) ?? throw new ArgumentException($"The network has no link named '{name}'.", nameof(name));

    public ImmutableArray<Datapath> InService(string site) => _inService.GetValueOrDefault(site, []);

    public void Rewire(Network network, DateTimeOffset now)
    {
        var known = Datapaths.ToDictionary(datapath => datapath.Description.DatapathId);
        _datapaths = network.Switches.ToDictionary(
            device => device.Name,
            device => known.GetValueOrDefault(device.DatapathId) ?? new Datapath(device));
        _links = network.Wires.ToDictionary(wire => wire.Name, wire => _links.GetValueOrDefault(wire.Name) ?? new LinkState(wire));
        Network = network;
        foreach (var wire in network.Wires)
        {
            _links[wire.Name].Wire = wire;
        }

        var (outgoing, incoming) = (Links.ToLookup(link => link.Wire.From), Links.ToLookup(link => link.Wire.To));
        foreach (var device in network.Switches)
        {
            _datapaths[device.Name].Rewire(device, outgoing[device.Name], incoming[device.Name], now);
        }

        FindSwitchesInService();
    }

    public void SetLinkUp(string name, bool up)
    {
        var link = Link(name);
        link.IsCut = !up;
        if (_datapaths[link.Wire.From].Ports[link.Wire.FromPort].Incoming is { } reverse)
        {
            reverse.IsCut = !up;
        }

        FindSwitchesInService();
    }

    public void SetHostPortUp(string switchName, bool up)
    {
        HostPortOf(switchName).IsShut = !up;
        FindSwitchesInService();
    }

    private Port HostPortOf(string switchName) => Datapath(switchName).Ports[Datapath(switchName).Description.HostPort];

    private void FindSwitchesInService() => _inService = Network.Sites.ToDictionary(
        site => site.Name,
        site => site.Switches
            .Where(device => HostPortOf(device.Name).IsUp && (site.Switches.Length == 1 || HasWayOut(site, device.Name, [])))
            .Select(device => _datapaths[device.Name])
            .ToImmutableArray());

    private bool HasWayOut(Site site, string name, HashSet<string> seen) =>
        Network.SiteOf(name).Name != site.Name
        || (seen.Add(name)
            && _datapaths[name].Ports.Values.Any(port => port.Outgoing is { IsUp: true } link && HasWayOut(site, link.Wire.To, seen)));
}
