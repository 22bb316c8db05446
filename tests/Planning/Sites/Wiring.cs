using SwanOrleans.Model;

namespace SwanOrleans.Planning.Tests.Sites;

/// <summary>Builds networks for tests. Switch <c>a-1</c> belongs to site <c>a</c>; a name without a dash is a site itself.</summary>
internal sealed class Wiring
{
    private readonly List<Wire> _wires = [];

    /// <summary>A connected network of sites with one to three switches, meshed, of which a few wires have failed.</summary>
    public static Network Random(Random random)
    {
        string[][] sites = [.. Enumerable.Range(0, random.Next(3, 7)).Select(site => Switches($"s{site}", random.Next(1, 4)))];
        var wiring = new Wiring();
        for (var link = 1; link < 2 * sites.Length; link++)
        {
            var far = link < sites.Length ? link : random.Next(1, sites.Length);
            wiring.Mesh(sites[random.Next(far)], sites[far], Math.Pow(10, random.Next(0, 7)), random.Next(0, 10));
        }

        foreach (var site in sites.Where(site => site.Length > 1 && random.Next(2) == 0))
        {
            wiring.Cable(site[0], site[1], 1000, 0);
        }

        var failureRate = random.Next(3) * 0.05;
        return wiring.Build().WithCapacities(wire => random.NextDouble() < failureRate ? 0 : wire.CapacityMbps);
    }

    /// <summary>Flows of every class between most pairs, with demands from far below the capacities to far above.</summary>
    public static Flow[] RandomFlows(Network network, Random random) =>
    [
        .. from source in network.Sites
           from destination in network.Sites
           from trafficClass in TrafficClasses.ByPriority
           where source != destination && random.Next(3) > 0
           select new Flow(new(source.Name, destination.Name, trafficClass), Math.Pow(10, (random.NextDouble() * 7) - 2))
           {
               Weight = random.Next(1, 5),
               Splittable = random.Next(8) > 0,
           },
    ];

    public static string[] Switches(string site, int count) =>
        count == 1 ? [site] : [.. Enumerable.Range(1, count).Select(number => $"{site}-{number}")];

    public static Route Route(string links) => new([.. links.Split(' ')]);

    public static Dictionary<string, double> Loads(IEnumerable<PlannedFlow> flows) => flows
        .SelectMany(flow => flow.Tunnels)
        .SelectMany(tunnel => tunnel.Route.Links, (tunnel, link) => (link, tunnel.RateMbps))
        .GroupBy(load => load.link, load => load.RateMbps)
        .ToDictionary(link => link.Key, link => link.Sum());

    public Wiring Cable(string near, string far, double capacityMbps = 1000, double latencyMs = 1)
    {
        var port = (uint)_wires.Count + 2;
        var ordinal = _wires.Count(wire => wire.From == near && wire.To == far) + 1;
        _wires.Add(new(Link.NameOf(near, far, ordinal), near, port, far, port, capacityMbps, latencyMs));
        _wires.Add(new(Link.NameOf(far, near, ordinal), far, port, near, port, capacityMbps, latencyMs));
        return this;
    }

    public Wiring Mesh(string[] near, string[] far, double capacityMbps = 1000, double latencyMs = 1)
    {
        foreach (var (from, to) in near.SelectMany(_ => far, (from, to) => (from, to)))
        {
            Cable(from, to, capacityMbps, latencyMs);
        }

        return this;
    }

    public Network Build() => new(
        _wires.Select(wire => wire.From).Distinct().Order(StringComparer.Ordinal)
            .Select((name, index) => new NetworkSwitch(name, (ulong)index + 1, 1))
            .GroupBy(device => device.Name.Split('-')[0])
            .Select(site => new Site(site.Key, [.. site], [])),
        _wires);
}
