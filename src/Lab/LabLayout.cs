using System.Buffers.Binary;
using System.Net;
using System.Text.RegularExpressions;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Lab;

/// <summary>A host, which has one device, <see cref="Device"/>.</summary>
public sealed record LabHost(string Site, string Name, NetworkNamespace Namespace, IPAddress Address)
{
    public const string Device = "eth0";
}

/// <summary>
/// What each part of a network is called in its lab. A name from the network is used only if it can mean nothing to a program, and
/// otherwise the part goes by its number.
/// </summary>
public sealed partial class LabLayout
{
    internal const int MostHostsPerSite = 64;

    /// <summary>Open vSwitch keeps the higher numbers for itself.</summary>
    private const uint LastPort = 65_279;

    private readonly string _name;
    private readonly Dictionary<string, int> _switchNumbers;

    /// <exception cref="InvalidDataException">No lab can be made of this. Each line of the message is a reason.</exception>
    internal LabLayout(Network network, LabOptions options)
    {
        (Network, _name) = (network, CheckName(options.Name));
        if (Faults(network, options.HostsPerSite).ToList() is [_, ..] faults)
        {
            throw new InvalidDataException(string.Join('\n', faults));
        }

        _switchNumbers = network.Switches.Index().ToDictionary(row => row.Item.Name, row => row.Index + 1);
        Switches = new($"{_name}.wan");
        Hosts =
        [
            .. from site in network.Sites
               from number in Enumerable.Range(1, options.HostsPerSite)
               select new LabHost(site.Name, $"h{number}", new($"{_name}.{WordFor(site)}.h{number}"), AddressIn(site.Prefixes[0], number)),
        ];
    }

    public Network Network { get; }

    /// <summary>Where the bridges and their ports are.</summary>
    public NetworkNamespace Switches { get; }

    public ImmutableArray<LabHost> Hosts { get; }

    internal IEnumerable<NetworkNamespace> Namespaces =>
        [Switches, .. Network.Sites.Select(RouterOf), .. Hosts.Select(host => host.Namespace)];

    public string BridgeOf(string switchName) =>
        IsWord(switchName) && switchName is not ("lo" or "ovs-netdev") ? switchName : $"_{_switchNumbers[switchName]}";

    internal string DeviceOf(string switchName, uint port) => $"p{_switchNumbers[switchName]}.{port}";

    public string[] Ends(Wire wire) => [DeviceOf(wire.From, wire.FromPort), DeviceOf(wire.To, wire.ToPort)];

    internal static string CheckName(string name) => IsWord(name)
        ? name
        : throw new InvalidDataException("A lab's name is a letter and then up to 14 letters, digits or hyphens.");

    internal NetworkNamespace RouterOf(Site site) => new($"{_name}.{WordFor(site)}.router");

    /// <summary>The device that holds a wire's queues.</summary>
    internal string ShaperOf(Wire wire) => $"q{_switchNumbers[wire.From]}.{wire.FromPort}";

    internal IEnumerable<uint> PortsOf(NetworkSwitch device) => PortsOf(Network, device);

    private static IEnumerable<uint> PortsOf(Network network, NetworkSwitch device) => network.Wires
        .SelectMany(wire => new[] { (Switch: wire.From, Port: wire.FromPort), (Switch: wire.To, Port: wire.ToPort) })
        .Where(end => end.Switch == device.Name).Select(end => end.Port).Prepend(device.HostPort).Distinct();

    private static IEnumerable<string> Faults(Network network, int hosts)
    {
        if (hosts is < 1 or > MostHostsPerSite)
        {
            yield return $"A site has from 1 to {MostHostsPerSite} hosts, not {hosts}.";
        }

        foreach (var site in network.Sites.Where(site => site.Prefixes is not [var first, ..] || 1L << (32 - first.PrefixLength) <= hosts))
        {
            yield return $"The first prefix of {site.Name} has no room for {hosts} hosts. Give the site a wider one.";
        }

        foreach (var device in network.Switches)
        {
            if (PortsOf(network, device).Max() is var port and > LastPort)
            {
                yield return $"{device.Name} has port {port}, and Open vSwitch numbers its ports up to {LastPort}.";
            }

            // A controller that was given this network would dial the real switch.
            if (device.Address is { } address && !(SwitchAddress.Parse(address) is IPEndPoint own && IPAddress.IsLoopback(own.Address)))
            {
                yield return $"{device.Name} has the address {address}. In a lab, remove it or give one such as tcp:127.0.0.1:6701.";
            }
        }
    }

    private static IPAddress AddressIn(IPNetwork prefix, int offset) =>
        new(BinaryPrimitives.ReverseEndianness(MaskedAddress.Of(prefix).Address + (uint)offset));

    private static bool IsWord(string name) => Word().IsMatch(name);

    /// <summary>A device's name has at most 15 characters.</summary>
    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9-]{0,14}\z")]
    private static partial Regex Word();

    private string WordFor(Site site) => IsWord(site.Name) ? site.Name : $"_{Network.Sites.IndexOf(site) + 1}";
}
