using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>The part of a flow that one tunnel takes. At zero the tunnel is listed and idle.</summary>
internal readonly record struct TunnelShare(Route Route, int[] Path, double Share);

/// <summary>The worst that a flow may be doing: its highest possible rate, with each tunnel at its largest possible share.</summary>
internal sealed record Footprint(double RateMbps, TunnelShare[] Tunnels)
{
    public static Footprint None { get; } = new(0, []);
}

/// <summary>The rates and splits that a flow may have. Hosts and switches act apart, so any rate may meet any split.</summary>
internal sealed class GuardedFlow(Flow flow, double rateMbps, TunnelShare[] split)
{
    public Flow Flow { get; } = flow;

    public Setting<double> RateMbps { get; } = new(rateMbps);

    public Setting<TunnelShare[]> Split { get; } = new(split);

    /// <summary>What links and tables are charged for it now.</summary>
    public Footprint Charged { get; set; } = Footprint.None;

    public Footprint Worst() => new(
        RateMbps.Possible.Max(),
        [.. Split.Possible.SelectMany(tunnels => tunnels)
            .GroupBy(tunnel => tunnel.Route, (_, same) => same.MaxBy(tunnel => tunnel.Share))]);
}
