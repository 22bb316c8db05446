using SwanOrleans.Model;

namespace SwanOrleans.Lab;

/// <summary>
/// A network as Open vSwitch bridges, shaped links, routers and hosts, all in namespaces of its own. It adds no device, route or
/// queue to this machine's namespace, and no packet can leave it.
/// </summary>
public sealed class NetworkLab : IAsyncDisposable
{
    private static readonly string[] Needed = ["ip", "tc", "ethtool", "ovs-vswitchd"];

    private readonly LabFolder _folder;
    private readonly Relays _relays = new();

    private NetworkLab(LabLayout layout, LabFolder folder) => (Layout, _folder, Ovs) = (layout, folder, new OpenVSwitch(folder.Path));

    /// <summary>Why no lab can be made here, or null if one can.</summary>
    public static string? Absence =>
        !OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess ? "A lab needs Linux, and root."
        : Array.Find(Needed, name => Programs.Find(name) is null) is { } missing
            ? $"A lab needs {missing}. On Debian, install openvswitch-switch, iproute2 and ethtool."
            : null;

    public LabLayout Layout { get; }

    public OpenVSwitch Ovs { get; }

    /// <summary>Builds all of the lab or none, in place of whatever a killed one of its name left.</summary>
    /// <exception cref="InvalidDataException">No lab can be made of this network.</exception>
    /// <exception cref="IOException">This machine cannot make it.</exception>
    public static async Task<NetworkLab> StartAsync(Network network, LabOptions options)
    {
        var lab = new NetworkLab(new LabLayout(network, options), Own(options.Name));
        try
        {
            await lab.BuildAsync(options);
            return lab;
        }
        catch
        {
            await lab.DisposeAsync();
            throw;
        }
    }

    /// <summary>Removes what a lab that was killed has left.</summary>
    /// <returns>Whether there was anything.</returns>
    /// <exception cref="IOException">The lab is running.</exception>
    public static async Task<bool> RemoveAsync(string name)
    {
        var existed = Directory.Exists(LabFolder.PathOf(name));
        using var folder = Own(name);
        await folder.RemoveAsync();
        return existed;
    }

    public LabHost Host(string site, int number = 1) => Layout.Hosts.Where(host => host.Site == site).ElementAt(number - 1);

    /// <summary>Cuts or mends the cable that carries a wire.</summary>
    public Task SetLinkUpAsync(Wire wire, bool up) => SetUpAsync([Layout.Ends(wire)[0]], up);

    /// <summary>Takes every port of a switch down, or up again.</summary>
    public Task SetSwitchUpAsync(NetworkSwitch device, bool up) =>
        SetUpAsync(Layout.PortsOf(device).Select(port => Layout.DeviceOf(device.Name, port)), up);

    /// <inheritdoc cref="Shaping.CountDropsAsync"/>
    public Task<Dictionary<TrafficClass, long>> CountDropsAsync() => Shaping.CountDropsAsync(Layout);

    public async ValueTask DisposeAsync()
    {
        using (_folder)
        {
            await _relays.DisposeAsync();
            await Ovs.DisposeAsync();
            await _folder.RemoveAsync();
        }
    }

    private static LabFolder Own(string name) => Absence is { } reason ? throw new IOException(reason) : new LabFolder(name);

    private Task SetUpAsync(IEnumerable<string> devices, bool up) =>
        Layout.Switches.BatchAsync("ip", devices.Select(device => $"link set {device} {(up ? "up" : "down")}"));

    private async Task BuildAsync(LabOptions options)
    {
        await _folder.EmptyAsync();
        await _folder.AddAsync(Layout.Namespaces);
        await VethPairs.LayAsync(Layout);
        await Ovs.StartAsync(Layout.Switches);
        _relays.AddServers(Layout.Hosts, options.Servers);
        await Bridges.AddAsync(Ovs, Layout, device => _relays.AddControllers(Layout.Switches, device, options));

        // Open vSwitch resets the queues of a port that it adds.
        await Shaping.ApplyAsync(Layout);
    }
}
