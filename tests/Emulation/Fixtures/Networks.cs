using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Tests;

internal static class Networks
{
    public const uint HostPort = 1;
    public const double LatencyMs = 10;

    /// <summary>
    /// Builds a network from links such as <c>a-b</c>, of 1,000 Mbps, or <c>a-b:1500</c>. Switches <c>a1</c> and <c>a2</c>
    /// make up site <c>a</c>. Ports go by order of mention, from 2. A name's letter and digit decide its datapath id and prefix.
    /// </summary>
    public static Network Of(string links, int? rules = null)
    {
        var ports = new OrderedDictionary<string, uint>();
        var wires = new List<Wire>();
        foreach (var parts in links.Split(' ').Select(link => link.Split('-', ':')))
        {
            var (from, to, capacity) = (parts[0], parts[1], parts.Length > 2 ? double.Parse(parts[2], null) : 1000);
            var fromPort = ports[from] = ports.GetValueOrDefault(from, HostPort) + 1;
            var toPort = ports[to] = ports.GetValueOrDefault(to, HostPort) + 1;
            wires.Add(new Wire(Link.NameOf(from, to), from, fromPort, to, toPort, capacity, LatencyMs));
            wires.Add(new Wire(Link.NameOf(to, from), to, toPort, from, fromPort, capacity, LatencyMs));
        }

        return new Network(
            ports.Keys.GroupBy(name => name[..1]).Select(site => new Site(
                site.Key,
                [.. site.Select(name => new NetworkSwitch(name, ((ulong)name[0] << 8) | name[^1], HostPort) { Rules = rules })],
                [Prefix(site.Key)])),
            wires);
    }

    public static IPNetwork Prefix(string site) => IPNetwork.Parse($"10.{(int)site[0]}.0.0/16");

    public static uint PortTo(this Network network, string from, string to) =>
        network.Wires.Single(wire => wire.From == from && wire.To == to).FromPort;
}
