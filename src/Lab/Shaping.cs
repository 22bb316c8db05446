using System.Text.Json;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Lab;

/// <summary>
/// Gives each wire its capacity and queues in strict priority: one a class, and one for demoted traffic. The user-space datapath
/// ignores <c>set_queue</c>, so the kernel sorts frames by the class in their label. It does so on a second device: with the queues on
/// the port itself, a flood costs the highest class packets too.
/// </summary>
internal static class Shaping
{
    private const int FrameBytes = 1518;
    private const double QueueSeconds = 0.05;

    private static readonly (uint Queue, byte Tc)[] Queues =
    [
        .. TrafficClasses.ByPriority.Select(trafficClass => (TableLayout.QueueId(trafficClass), TableLayout.MplsTc(trafficClass))),
        (TableLayout.DemotedQueue, TableLayout.DemotedTc),
    ];

    public static async Task ApplyAsync(LabLayout layout)
    {
        await layout.Switches.BatchAsync("ip", layout.Network.Wires.Select(wire => $"link add {layout.ShaperOf(wire)} up type ifb"));
        await layout.Switches.BatchAsync(
            "tc", layout.Network.Wires.SelectMany(wire => Commands(wire, layout.Ends(wire)[0], layout.ShaperOf(wire))));
    }

    /// <summary>How many frames of each class have found a queue full, over all wires.</summary>
    public static async Task<Dictionary<TrafficClass, long>> CountDropsAsync(LabLayout layout)
    {
        using var queues = JsonDocument.Parse(await Programs.RunAsync("tc", "-netns", layout.Switches.Name, "-json", "-stats", "qdisc"));
        var drops = queues.RootElement.EnumerateArray()
            .ToLookup(queue => queue.GetProperty("handle").GetString(), queue => queue.GetProperty("drops").GetInt64());
        return TrafficClasses.ByPriority.ToDictionary(trafficClass => trafficClass, trafficClass => drops[$"{IdOf(trafficClass)}:"].Sum());
    }

    private static uint IdOf(TrafficClass trafficClass) => IdOf(TableLayout.QueueId(trafficClass));

    private static uint IdOf(uint queue) => 10 + queue;

    private static IEnumerable<string> Commands(Wire wire, string port, string shaper)
    {
        var bitsPerSecond = (long)Math.Max(wire.CapacityMbps * 1e6, 8000);
        var frames = (int)Math.Clamp(bitsPerSecond / 8.0 * QueueSeconds / FrameBytes, 32, 10_000);

        // The allowance lets a queue catch up after a late timer.
        var allowance = Math.Min(bitsPerSecond / 8 / 200, 1 << 24) + FrameBytes;
        var limit = $"ceil {bitsPerSecond}bit cburst {allowance} quantum {FrameBytes}";
        yield return $"qdisc add dev {shaper} root handle 1: htb default {IdOf(TrafficClass.Interactive)}";
        yield return $"class add dev {shaper} parent 1: classid 1:1 htb rate {bitsPerSecond}bit burst {allowance} {limit}";
        foreach (var (queue, tc) in Queues)
        {
            var id = IdOf(queue);
            yield return $"class add dev {shaper} parent 1:1 classid 1:{id} htb rate 1kbit {limit} prio {queue}";
            yield return $"qdisc add dev {shaper} parent 1:{id} handle {id}: pfifo limit {frames}";
            yield return $"filter add dev {shaper} parent 1: protocol {EthTypes.Mpls} prio 1 "
                + $"u32 match u32 0x{tc << 9:x} 0xe00 at 0 flowid 1:{id}";
        }

        yield return $"qdisc add dev {port} clsact";
        yield return $"filter add dev {port} egress protocol all u32 match u32 0 0 action mirred egress redirect dev {shaper}";
    }
}
