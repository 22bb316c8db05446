namespace SwanOrleans.Planning.Updates;

/// <summary>How the switches carry a flow (Dionysus section 4).</summary>
public enum Forwarding
{
    /// <summary>The ingress splits the flow over tunnels, and later switches match only the tunnel's label.</summary>
    Tunnels,

    /// <summary>Every switch splits the flow over its next hops. The ingress tags packets with the version of weights to use.</summary>
    Wcmp,
}
