using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>One thing that one switch is asked to do. Operations are told apart by identity.</summary>
public abstract class Operation(string switchName)
{
    public string Switch { get; } = switchName;
}

/// <summary>Installs the rule that a tunnel needs at one of the switches after its first.</summary>
public sealed class AddRule(string switchName, Route route) : Operation(switchName)
{
    public Route Route { get; } = route;
}

/// <summary>Removes a tunnel's rule. No flow uses the tunnel, but packets may be in it still: let it drain first.</summary>
public sealed class RemoveRule(string switchName, Route route) : Operation(switchName)
{
    public Route Route { get; } = route;
}

/// <summary>Sets a flow's split at its ingress, in proportion to the tunnels' rates. With no tunnels, removes the flow.</summary>
public sealed class SetSplit(Flow flow, ImmutableArray<Tunnel> tunnels) : Operation(flow.Source)
{
    public Flow Flow { get; } = flow;

    public ImmutableArray<Tunnel> Tunnels { get; } = tunnels;
}

/// <summary>
/// Changes what a flow may send, through its brokers. A lower rate is finished once every host keeps to it. A higher one counts from
/// when it is started.
/// </summary>
public sealed class SetRate(Flow flow, double rateMbps) : Operation(flow.Source)
{
    public Flow Flow { get; } = flow;

    public double RateMbps { get; } = rateMbps;
}
