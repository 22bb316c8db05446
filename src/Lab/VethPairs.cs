using SwanOrleans.Model;

namespace SwanOrleans.Lab;

/// <summary>Joins a lab's namespaces with veth pairs: host to router, router to its site's switches, and switch to switch.</summary>
internal static class VethPairs
{
    /// <summary>
    /// Tunnels neither carry ARP nor rewrite Ethernet addresses. A device with ARP off sends to its own address, so all have the same.
    /// </summary>
    private const string Plain = "address 02:53:57:00:00:01 arp off";

    /// <summary>Leaves room for the label.</summary>
    private const int WanMtu = 1600;

    public static async Task LayAsync(LabLayout layout)
    {
        foreach (var space in layout.Namespaces)
        {
            space.Set("ipv6/conf/default/disable_ipv6", 1);
        }

        await layout.Switches.BatchAsync("ip", [
            "link set lo up",
            .. Cables.Of(layout.Network).Firsts.Select(layout.Ends).SelectMany(ends => new[]
            {
                $"link add {ends[0]} mtu {WanMtu} type veth peer name {ends[1]} mtu {WanMtu}",
                $"link set {ends[0]} up",
                $"link set {ends[1]} up",
            }),
        ]);
        await Parallel.ForEachAsync(layout.Network.Sites, async (site, _) => await LaySiteAsync(layout, site));
    }

    private static async Task LaySiteAsync(LabLayout layout, Site site)
    {
        var (router, hosts) = (layout.RouterOf(site), layout.Hosts.Where(host => host.Site == site.Name).ToList());
        var uplinks = site.Switches.Select(device => layout.DeviceOf(device.Name, device.HostPort)).ToList();

        // The router spreads connections over the switches whose ports are up (SWAN 4.2), and takes answers from any of them.
        router.Set("ipv4/ip_forward", 1);
        router.Set("ipv4/fib_multipath_hash_policy", 1);
        router.Set("ipv4/conf/default/ignore_routes_with_linkdown", 1);
        router.Set("ipv4/conf/default/rp_filter", 0);
        router.Set("ipv4/conf/all/rp_filter", 0);
        await router.BatchAsync("ip", [
            .. uplinks.Select(uplink => $"link add {uplink} {Plain} up type veth peer name {uplink} netns {layout.Switches.Name}"),
            .. hosts.Select(host => $"link add {host.Name} {Plain} up type veth peer name {LabHost.Device} netns {host.Namespace.Name}"),
            .. hosts.Select(host => $"route add {host.Address} dev {host.Name}"),
            $"route add default {string.Join(' ', uplinks.Select(uplink => $"nexthop dev {uplink}"))}",
        ]);
        await layout.Switches.BatchAsync("ip", uplinks.Select(uplink => $"link set {uplink} up"));
        foreach (var host in hosts)
        {
            await host.Namespace.BatchAsync(
                "ip",
                "link set lo up",
                $"link set {LabHost.Device} {Plain} up",
                $"address add {host.Address}/32 dev {LabHost.Device}",
                $"route add default dev {LabHost.Device}");

            // Open vSwitch in user space forwards frames as it finds them, with their checksums unfinished and whatever their size.
            await Programs.RunAsync([.. host.Namespace.Enter, "ethtool", "--offload", LabHost.Device, "tx", "off"]);
        }
    }
}
