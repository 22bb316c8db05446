namespace SwanOrleans.Model;

/// <summary>How much each flow may send, and by which tunnels.</summary>
public sealed record Plan(ImmutableArray<Link> Links, ImmutableArray<PlannedFlow> Flows)
{
    public PlanTiming? Timing { get; init; }
}

/// <summary>A flow with its share of the network. The rates of its tunnels add up to <paramref name="RateMbps"/>.</summary>
public sealed record PlannedFlow(Flow Flow, double RateMbps, ImmutableArray<Tunnel> Tunnels)
{
    /// <summary>Why the flow is not served at all, where it is not.</summary>
    public string? Reason { get; init; }
}

/// <param name="AllocateSeconds">Everything between having the paths and having the plan.</param>
public sealed record PlanTiming(double PathsSeconds, double AllocateSeconds);
