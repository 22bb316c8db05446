using System.Net;
using System.Net.NetworkInformation;
using SwanOrleans.Lab;

namespace SwanOrleans.Rig.Cluster;

/// <summary>
/// Network namespaces on one bridge, which this machine's own namespace is on too. Each lasts only as long as a process that
/// sleeps in it, and takes its devices with it, so nothing stays behind however this process ends.
/// </summary>
public sealed class Lan : IAsyncDisposable
{
    private readonly List<Daemon> _holders = [];
    private readonly string _subnet = UnusedSubnet();
    private readonly string _logPath;

    private Lan(string logPath) => _logPath = logPath;

    /// <summary>Why namespaces cannot be made here, or null if they can.</summary>
    public static string? Absence { get; } = FindAbsence();

    /// <summary>This namespace's address on the bridge.</summary>
    public IPAddress Address => IPAddress.Parse($"{_subnet}.1");

    public static async Task<Lan> StartAsync(int nodes, string logPath)
    {
        var lan = new Lan(logPath);
        try
        {
            await lan.BuildAsync(nodes);
            return lan;
        }
        catch
        {
            await lan.DisposeAsync();
            throw;
        }
    }

    public IPAddress AddressOf(int node) => IPAddress.Parse($"{_subnet}.{node + 2}");

    /// <summary>What to put before a command so that it runs on that node.</summary>
    public string[] Enter(int node) => Enter(_holders[node + 1]);

    /// <summary>A node that is cut off keeps its link, so its packets vanish without a word.</summary>
    public Task SetConnectedAsync(int node, bool connected) =>
        IpAsync(Enter(_holders[0]), $"link set node{node} {(connected ? "master hub" : "nomaster")}");

    public async ValueTask DisposeAsync() => await Task.WhenAll(_holders.Select(holder => holder.KillAsync()));

    private static string[] Enter(Daemon holder) => ["nsenter", "--net", "--target", $"{holder.Id}"];

    private static async Task IpAsync(string[] where, params string[] commands)
    {
        foreach (var command in commands)
        {
            await Programs.RunAsync([.. where, "ip", .. command.Split(' ')]);
        }
    }

    private static string? FindAbsence()
    {
        try
        {
            IpAsync(["unshare", "--net"], "link add hub type bridge", "link add one type veth").GetAwaiter().GetResult();
            return null;
        }
        catch (IOException failure)
        {
            return $"Needs Linux, iproute2 and the right to make network namespaces. {failure.Message}";
        }
    }

    /// <summary>From the range that RFC 2544 keeps for benchmarks.</summary>
    private static string UnusedSubnet()
    {
        var taken = NetworkInterface.GetAllNetworkInterfaces().SelectMany(device => device.GetIPProperties().UnicastAddresses).ToList();
        return Enumerable.Range(0, 256).Shuffle().Select(third => $"198.18.{third}")
            .First(subnet => !taken.Any(own => $"{own.Address}".StartsWith($"{subnet}.", StringComparison.Ordinal)));
    }

    private async Task BuildAsync(int nodes)
    {
        var hub = await AddNamespaceAsync();
        var uplink = $"swan{hub.Id}";
        await IpAsync(Enter(hub), "link add hub up type bridge");
        await IpAsync([], $"link add {uplink} up type veth peer uplink netns {hub.Id}", $"address add {Address}/24 dev {uplink}");
        await IpAsync(Enter(hub), "link set uplink master hub up");
        for (var node = 0; node < nodes; node++)
        {
            var holder = await AddNamespaceAsync();
            await IpAsync(Enter(hub), $"link add node{node} master hub up type veth peer eth0 netns {holder.Id}");
            await IpAsync(Enter(holder), "link set lo up", $"address add {AddressOf(node)}/24 dev eth0", "link set eth0 up");
        }
    }

    private async Task<Daemon> AddNamespaceAsync()
    {
        var holder = new Daemon(["unshare", "--net", "sleep", "infinity"], _logPath);
        _holders.Add(holder);

        // Until it has moved, a command that is meant for its namespace would change this one.
        while (NamespaceOf($"{holder.Id}") is not { } own || own == NamespaceOf("self"))
        {
            if (await Task.WhenAny(holder.Exited, Task.Delay(5)) == holder.Exited)
            {
                throw new IOException($"No namespace could be made: {holder.LastLines}");
            }
        }

        return holder;

        static string? NamespaceOf(string process) => new FileInfo($"/proc/{process}/ns/net").LinkTarget;
    }
}
