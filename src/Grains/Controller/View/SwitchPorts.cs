using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>What a switch says of its ports or, if it is out of reach, what it last said.</summary>
internal sealed record SwitchPorts(ImmutableHashSet<uint> Down, bool IsReachable)
{
    public static SwitchPorts Unknown { get; } = new([], IsReachable: false);

    public static SwitchPorts Of(SwitchReport report) => new(report.DownPorts, report.IsReachable);

    /// <summary>The word of a switch that answers counts for more than the memory of one that does not.</summary>
    public static bool IsDown(Wire wire, Func<string, SwitchPorts> portsOf)
    {
        var (near, far) = (portsOf(wire.From), portsOf(wire.To));
        return (near.Down.Contains(wire.FromPort) && (near.IsReachable || !far.IsReachable))
            || (far.Down.Contains(wire.ToPort) && (far.IsReachable || !near.IsReachable));
    }
}
