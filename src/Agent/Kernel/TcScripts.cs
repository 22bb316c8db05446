namespace SwanOrleans.Agent.Kernel;

/// <summary>The commands for the agent's qdisc: an htb root that leaves other traffic alone, with a class for each granted lane.</summary>
internal sealed class TcScripts(Device device, int overheadBytes)
{
    private readonly string _dev = $"dev {device.Name}";

    public ImmutableArray<string> ListSent => ["tc", "-statistics", "-json", "qdisc", "show", "dev", device.Name];

    /// <exception cref="IOException">Somebody else has configured a qdisc.</exception>
    public Script Install(Queues found)
    {
        if (found.Foreign is { } foreign)
        {
            throw new IOException($"{device.Name} has the qdisc '{foreign}', which somebody else configured and the agent will not "
                + $"replace. If nothing needs it, run 'tc qdisc del {_dev} root'.");
        }

        // Unlike 'replace', 'add' fails if a qdisc has come in the meantime.
        string[] root = found.IsOurs ? [] : [$"qdisc add {_dev} root handle {ClassId.Root} htb default 0 direct_qlen 1000"];
        return Script.Tc([
            .. root,
            $"class replace {_dev} parent {ClassId.Root} classid {ClassId.Sink} htb rate 1mbit",
            $"qdisc replace {_dev} parent {ClassId.Sink} pfifo limit 0"]);
    }

    /// <summary>Adds or changes classes.</summary>
    public Script Open(IEnumerable<(ClassId Lane, Shape Shape, bool Empties)> lanes) => Script.Tc(lanes.SelectMany(Open));

    /// <summary>Removes classes, with the packets that wait in them.</summary>
    public Script Close(IEnumerable<ClassId> lanes) => Script.Tc(lanes.Select(lane => $"class del {_dev} classid {lane}"));

    public Script Remove() => Script.Tc($"qdisc del {_dev} root handle {ClassId.Root}");

    private IEnumerable<string> Open((ClassId Lane, Shape Shape, bool Empties) change)
    {
        var (lane, shape, empties) = change;
        yield return $"class replace {_dev} parent {ClassId.Root} classid {lane} htb rate {shape.BitsPerSecond}bit "
            + $"burst {shape.BurstBytes} cburst {shape.BurstBytes} quantum {shape.FrameBytes} overhead {overheadBytes}";
        if (empties)
        {
            yield return $"qdisc del {_dev} parent {lane}";
        }

        // This tbf is too fast to delay anything. It is a queue of bytes that cuts up offloaded packets larger than its burst:
        // htb would send those whole, and 64 KB is half a second at 1 Mbps.
        yield return $"qdisc replace {_dev} parent {lane} tbf rate 100tbit burst {shape.BurstBytes} limit {shape.QueueBytes}";
    }
}
