using SwanOrleans.Model;

namespace SwanOrleans.Lab;

/// <summary>Makes a bridge of each switch, set up as docs/switches.md tells an operator to.</summary>
internal static class Bridges
{
    /// <param name="targets">The controllers of a switch, in the notation of <c>ovs-vsctl</c>.</param>
    public static async Task AddAsync(OpenVSwitch ovs, LabLayout layout, Func<NetworkSwitch, IEnumerable<string>> targets)
    {
        // A transaction has to fit on a command line.
        foreach (var devices in layout.Network.Switches.Chunk(20))
        {
            await ovs.VsctlAsync([.. devices.SelectMany(device => Commands(layout, device, targets(device)))
                .SelectMany(command => $"-- {command}".Split(' '))]);
        }

        // A port that cannot be opened does not fail its transaction.
        if ((await ovs.VsctlAsync("--bare", "--columns=error", "find", "interface", "error!=[]")).Trim() is [_, ..] errors)
        {
            throw new IOException($"Open vSwitch could not add a port: {errors.Split('\n')[0]}");
        }
    }

    private static IEnumerable<string> Commands(LabLayout layout, NetworkSwitch device, IEnumerable<string> targets)
    {
        var bridge = layout.BridgeOf(device.Name);
        yield return $"add-br {bridge}";
        yield return $"set bridge {bridge} datapath_type=netdev fail_mode=secure protocols=OpenFlow13 "
            + $"other-config:datapath-id={device.DatapathId:x16} other-config:disable-in-band=true";
        foreach (var port in layout.PortsOf(device))
        {
            yield return $"add-port {bridge} {layout.DeviceOf(device.Name, port)}";
            yield return $"set interface {layout.DeviceOf(device.Name, port)} ofport_request={port}";
        }

        foreach (var (index, target) in targets.Index())
        {
            yield return $"--id=@{bridge}.{index} create controller target=\"{target}\" max_backoff=1000";
            yield return $"add bridge {bridge} controller @{bridge}.{index}";
        }
    }
}
