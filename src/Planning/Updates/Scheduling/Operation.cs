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

    /// <summary>Under <see cref="Forwarding.Wcmp"/>, the version that packets are tagged with from now on. The first is 1.</summary>
    public int? Version { get; init; }
}

/// <summary>Installs a flow's WCMP rule at a switch after its ingress.</summary>
public sealed class AddWeights(string switchName, Flow flow, int? version, IReadOnlyDictionary<string, double> weights)
    : Operation(switchName)
{
    public Flow Flow { get; } = flow;

    /// <summary>The tag that the rule matches, or null for any.</summary>
    public int? Version { get; } = version;

    /// <summary>By outgoing link. With none, the packets have arrived.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; } = weights;
}

/// <summary>Removes a WCMP rule that no new packet will meet. Let it drain first.</summary>
public sealed class RemoveWeights(string switchName, Flow flow, int? version) : Operation(switchName)
{
    public Flow Flow { get; } = flow;

    public int? Version { get; } = version;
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
