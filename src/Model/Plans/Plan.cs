namespace SwanOrleans.Model;

/// <summary>How much each flow may send, and by which tunnels.</summary>
public sealed record Plan(ImmutableArray<Link> Links, ImmutableArray<PlannedFlow> Flows)
{
    public PlanTiming? Timing { get; init; }

    /// <summary>Null unless the plan was made for bursts.</summary>
    public BurstLoads? Bursts { get; init; }

    /// <summary>The prices that the allocator ended with, for the next allocation to start from. A link not listed has none.</summary>
    public ImmutableArray<PricedLink> Prices { get; init; } = [];

    /// <summary>Tells the planner whether this is still its finished answer to a set of inputs.</summary>
    public string? Fingerprint { get; init; }
}

/// <summary>A flow with its share of the network. The rates of its tunnels add up to <paramref name="RateMbps"/>.</summary>
public sealed record PlannedFlow(Flow Flow, double RateMbps, ImmutableArray<Tunnel> Tunnels)
{
    /// <summary>Why the flow is not served, where something other than its fair share holds it back.</summary>
    public string? Reason { get; init; }

    /// <summary>How far it may go above its rate.</summary>
    public double BurstMbps => Math.Max(0, Flow.PeakMbps - RateMbps ?? 0);

    public bool HasBurstRoute() => Tunnels.Any(tunnel => tunnel.BurstShare > 0);

    /// <summary>The part of its normal traffic that one of its tunnels takes. A flow at rate 0 is split evenly.</summary>
    public double ShareOf(Tunnel tunnel) => RateMbps > 0 ? tunnel.RateMbps / RateMbps : 1.0 / Tunnels.Length;

    /// <summary>The same split at another rate.</summary>
    public PlannedFlow At(double rateMbps) => rateMbps == RateMbps ? this : this with
    {
        RateMbps = rateMbps,
        Tunnels = [.. Tunnels.Select(tunnel => tunnel with { RateMbps = RateMbps > 0 ? rateMbps * (tunnel.RateMbps / RateMbps) : 0 })],
    };

    /// <summary>Adds its traffic to the loads of the links that it crosses, by their names.</summary>
    public void AddLoadTo(Dictionary<string, double> loadsMbps)
    {
        foreach (var tunnel in Tunnels.Where(tunnel => tunnel.RateMbps > 0))
        {
            foreach (var link in tunnel.Route.Links)
            {
                loadsMbps[link] = loadsMbps.GetValueOrDefault(link) + tunnel.RateMbps;
            }
        }
    }
}

/// <param name="AllocateSeconds">Everything between having the paths and having the plan.</param>
public sealed record PlanTiming(double PathsSeconds, double AllocateSeconds);
