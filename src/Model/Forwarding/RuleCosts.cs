namespace SwanOrleans.Model;

/// <summary>What tunnels and flows take of the rule tables. By default a tunnel takes one entry at each node that it visits.</summary>
public sealed record RuleCosts
{
    /// <summary>The entries that a tunnel takes where it starts.</summary>
    public int PerTunnelStart { get; init; } = 1;

    /// <summary>The entries that a tunnel takes at each stop after the first.</summary>
    public int PerLabel { get; init; } = 1;

    /// <summary>Given its destination site, the entries that a flow with any tunnel takes at each switch where it enters.</summary>
    public Func<string, int> PerFlow { get; init; } = _ => 0;

    /// <summary>Given a flow whose source is a switch, what it takes there in place of <see cref="PerFlow"/>, or null.</summary>
    public Func<FlowKey, int?> PerFlowAt { get; init; } = _ => null;

    /// <summary>True to count a tunnel between sites as the tunnels between switches that carry it.</summary>
    public bool CountsSwitches { get; init; }

    /// <summary>By switch, the entries that are taken whatever the plan.</summary>
    public IReadOnlyDictionary<string, int> Reserved { get; init; } = ImmutableDictionary<string, int>.Empty;

    /// <summary>The entries that a flow takes at its source.</summary>
    public int Of(FlowKey flow) => PerFlowAt(flow) ?? PerFlow(flow.Destination);
}
