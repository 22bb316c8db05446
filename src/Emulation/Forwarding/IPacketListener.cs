namespace SwanOrleans.Emulation;

/// <summary>Hears what a <see cref="Pipeline"/> does with a packet that stands for a share of a flow.</summary>
internal interface IPacketListener
{
    void Read(TablePlace place);

    void Hit(FlowRule rule, double share);

    /// <summary>Calls each of the two for its part of the traffic, whatever their sizes are now.</summary>
    /// <param name="above">Null if the meter drops that part.</param>
    void Divide(Meter meter, double share, Action within, Action? above);

    void Output(Datapath datapath, Port port, Packet packet, double share);

    /// <param name="reason">What happens to the traffic, such as "meets no rule".</param>
    void Drop(Datapath datapath, string reason);
}
