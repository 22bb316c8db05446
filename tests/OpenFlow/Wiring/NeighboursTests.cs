namespace SwanOrleans.OpenFlow.Tests;

public sealed class NeighboursTests
{
    private static readonly SwitchPort Far = new(ulong.MaxValue, Reserved.MaxPort);

    private readonly Neighbours _neighbours = new();

    public NeighboursTests() => _neighbours.Watch([2]);

    [Fact]
    public void A_neighbour_is_news_once_and_is_forgotten_when_the_cable_is_pulled()
    {
        Assert.True(_neighbours.Note(At(2, Probe.From(Far))));
        Assert.False(_neighbours.Note(At(2, Probe.From(Far))));
        _neighbours.Note(new PortStatus(PortReason.Modify, new(2, "p2", PortState.Live)));
        Assert.Equal(Far, _neighbours.At(2));

        _neighbours.Note(new PortStatus(PortReason.Modify, new(2, "p2", PortState.LinkDown)));

        Assert.Null(_neighbours.At(2));
    }

    [Fact]
    public void A_probe_from_the_hosts_side_is_ignored()
    {
        Assert.False(_neighbours.Note(At(1, Probe.From(Far))));
        Assert.Null(_neighbours.At(1));
    }

    [Fact]
    public void The_LLDP_of_other_software_names_no_neighbour()
    {
        // A chassis id that is an Ethernet address, a port id that is the name "1", and a time to live.
        var frame = Convert.FromHexString("0180c200000e" + "020000000001" + "88cc" + "020704020000000001" + "04020531" + "060200780000");
        Assert.False(_neighbours.Note(At(2, [.. frame])));
    }

    [Fact]
    public void A_damaged_frame_names_a_port_or_nothing_and_never_throws()
    {
        var random = new Random(6);
        var senders = Enumerable.Range(0, 20_000).Select(_ =>
        {
            byte[] frame = [.. Probe.From(Far)];
            frame[random.Next(frame.Length)] = (byte)random.Next(256);
            return Probe.SenderOf(frame.AsSpan(0, random.Next(frame.Length + 1)));
        }).ToHashSet();

        Assert.Contains(Far, senders);
        Assert.Contains(null, senders);
    }

    private static PacketIn At(uint port, ValueList<byte> frame) => new(new Match { InPort = port }, frame);
}
