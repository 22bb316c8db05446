using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Turns links into wires: meshes them over the switches of their sites (SWAN 6.1), and gives out ports and names.</summary>
internal sealed class WireBuilder
{
    public const int MostCables = 500_000;
    public const double DefaultLatencyMs = 1;

    private readonly Dictionary<string, End> _ends = [];
    private readonly Dictionary<(string Switch, uint Port), Cable> _statedPorts = [];
    private readonly HashSet<Cable> _shared = [];
    private readonly Dictionary<string, uint> _lastPorts = [];
    private readonly Dictionary<(string From, string To), int> _ordinals = [];
    private readonly FaultList _faults;

    public WireBuilder(List<Site> sites, FaultList faults)
    {
        _faults = faults;
        foreach (var site in sites)
        {
            _ends.TryAdd(site.Name, new End(site, site.Switches));
            foreach (var device in site.Switches)
            {
                _ends.TryAdd(device.Name, new End(site, [device]));
            }
        }
    }

    public List<Wire> Build(List<LinkDraft> links)
    {
        var cables = links.SelectMany(Mesh).Take(MostCables + 1).ToList();
        if (cables.Count > MostCables)
        {
            _faults.Add(cables[^1].Link.Line, $"more than {MostCables} pairs of switches are joined; that is the limit");
            return [];
        }

        cables.ForEach(ClaimPorts);
        var wires = new List<Wire>();
        foreach (var (link, from, to, capacityMbps, latencyMs) in cables)
        {
            var (fromPort, toPort) = (link.FromPort ?? NextPort(from), link.ToPort ?? NextPort(to));
            wires.Add(new Wire(NextName(from.Name, to.Name), from.Name, fromPort, to.Name, toPort, capacityMbps, latencyMs));
            if (!link.OneWay)
            {
                wires.Add(new Wire(NextName(to.Name, from.Name), to.Name, toPort, from.Name, fromPort, capacityMbps, latencyMs));
            }
        }

        return wires;
    }

    private IEnumerable<Cable> Mesh(LinkDraft link)
    {
        if ((Find(link.From, link.Line), Find(link.To, link.Line)) is not ({ } from, { } to))
        {
            return [];
        }

        if (ReferenceEquals(from.Site, to.Site))
        {
            _faults.Add(link.Line, $"both ends of the link are in site {Printable.Quote(from.Site.Name)}; join two different sites");
            return [];
        }

        var count = from.Switches.Length * to.Switches.Length;
        if (count > 1 && (link.FromPort ?? link.ToPort) is not null)
        {
            _faults.Add(link.Line, $"the link states a port but joins {count} pairs of switches; name a switch at each end");
            return [];
        }

        var latencyMs = link.LatencyMs
            ?? ((from.Site.Location, to.Site.Location) is ({ } here, { } there) ? here.FibreLatencyMsTo(there) : DefaultLatencyMs);
        return from.Switches.SelectMany(_ => to.Switches, (a, b) => new Cable(link, a, b, link.CapacityMbps!.Value / count, latencyMs));
    }

    private End? Find(string name, int line)
    {
        if (!_ends.TryGetValue(name, out var end))
        {
            _faults.AddUnknown(line, "site or switch", name, _ends.Keys, "add it under sites");
        }

        return end;
    }

    private void ClaimPorts(Cable cable)
    {
        // Two one-way links between the same two ports are the directions of one cable, which may differ in capacity.
        if (cable.Link is { OneWay: true, FromPort: { } fromPort, ToPort: { } toPort }
            && _statedPorts.GetValueOrDefault((cable.From.Name, fromPort)) is { Link.OneWay: true } other
            && (other.From, other.Link.FromPort, other.To, other.Link.ToPort) == (cable.To, toPort, cable.From, fromPort)
            && _shared.Add(other))
        {
            return;
        }

        Claim(cable, cable.From, cable.Link.FromPort);
        Claim(cable, cable.To, cable.Link.ToPort);
    }

    private void Claim(Cable cable, NetworkSwitch device, uint? stated)
    {
        if (stated is not { } port)
        {
            return;
        }

        var subject = $"port {port} of {Printable.Quote(device.Name)}";
        if (port == device.HostPort)
        {
            _faults.Add(cable.Link.Line, $"{subject} is its host port; choose another, or set the switch's hostPort");
        }
        else if (!_statedPorts.TryAdd((device.Name, port), cable))
        {
            var first = _statedPorts[(device.Name, port)].Link;
            _faults.Add(cable.Link.Line, $"{subject} is already used on line {first.Line}; choose another");
        }
    }

    private uint NextPort(NetworkSwitch device)
    {
        var port = _lastPorts.GetValueOrDefault(device.Name, 1u) + 1;
        while (port == device.HostPort || _statedPorts.ContainsKey((device.Name, port)))
        {
            port++;
        }

        return _lastPorts[device.Name] = port;
    }

    private string NextName(string from, string to) =>
        Link.NameOf(from, to, _ordinals[(from, to)] = _ordinals.GetValueOrDefault((from, to)) + 1);

    private sealed record End(Site Site, ImmutableArray<NetworkSwitch> Switches);

    private sealed record Cable(LinkDraft Link, NetworkSwitch From, NetworkSwitch To, double CapacityMbps, double LatencyMs);
}
