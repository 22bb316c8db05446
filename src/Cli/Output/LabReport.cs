using SwanOrleans.Formats;
using SwanOrleans.Lab;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Output;

/// <summary>What a lab's parts are called, and how to reach them.</summary>
internal static class LabReport
{
    public static void WriteLab(this Terminal terminal, NetworkLab lab, bool json)
    {
        var layout = lab.Layout;
        if (json)
        {
            terminal.WriteJsonLine(new
            {
                OvsRunDir = lab.Ovs.Folder,
                Namespace = layout.Switches.Name,
                Hosts = layout.Hosts.Select(host =>
                    new { host.Site, host.Name, Namespace = host.Namespace.Name, Address = $"{host.Address}" }),
                Switches = layout.Network.Switches.Select(device => new { device.Name, Bridge = layout.BridgeOf(device.Name) }),
                Links = layout.Network.Wires.Select(wire => new { wire.Name, Device = layout.Ends(wire)[0] }),
            });
            return;
        }

        terminal.WriteTable(
            ["Site", "Host", "Address"], layout.Hosts.Select(host => new[] { host.Site, host.Namespace.Name, $"{host.Address}" }));
        terminal.WriteTable(
            ["Link", "Device", ">Capacity"],
            Cables.Of(layout.Network).Firsts
                .Select(wire => new[] { wire.Name, layout.Ends(wire)[0], Units.FormatRate(wire.CapacityMbps) }));
        var bridge = layout.BridgeOf(layout.Network.Switches.First().Name);
        terminal.Out.WriteLine("The lab stands until Ctrl-C. To look round it:");
        terminal.Out.WriteLine($"  {string.Join(' ', layout.Hosts[0].Namespace.Enter)} ping {layout.Hosts[^1].Address}");
        terminal.Out.WriteLine($"  OVS_RUNDIR={lab.Ovs.Folder} ovs-ofctl -O OpenFlow13 dump-flows {bridge}");
        foreach (var wire in Cables.Of(layout.Network).Firsts.Take(1))
        {
            terminal.Out.WriteLine($"  ip -n {layout.Switches.Name} link set {layout.Ends(wire)[0]} down");
        }
    }
}
