using SwanOrleans.Model;
using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Methods;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>A method as reports name it.</summary>
/// <param name="Tunings">The ways that an operator might set it up. It is judged by the best.</param>
internal sealed record Contender(string Key, string Name, Tuning[] Tunings)
{
    /// <summary>Whether it runs the planner, which takes nearly all of a study's time.</summary>
    public bool Plans { get; init; }

    public static Contender Swan(Scenario scenario, CancellationToken cancellationToken) =>
        new("swan", "SWAN", [new("", flows => new Swan(flows, scenario, cancellationToken))]) { Plans = true };

    public static Contender WithoutRateControl(Scenario scenario, CancellationToken cancellationToken) => new(
        "swanWithoutRateControl",
        "SWAN without rate control",
        [new("", flows => new SwanWithoutRateControl(flows, scenario.Planning, cancellationToken))])
    {
        Plans = true,
    };

    public static Contender IntervalOptimum(CancellationToken cancellationToken) =>
        new("intervalOptimal", "Optimum of each interval", [new("", flows => new IntervalOptimum(flows, cancellationToken))]);

    public static Contender MplsTe() => new("mplsTe", "MPLS TE", [Tunnels(4), Tunnels(16)]);

    public static Contender Ecmp() => new(
        "ecmp",
        "ECMP",
        [
            new("a metric of hops", flows => new Ecmp(flows, _ => 1)),
            new("a metric of inverse capacity", flows => new Ecmp(flows, link => 1 / link.CapacityMbps)),
            new("a metric of latency", flows => new Ecmp(flows, link => Math.Max(link.LatencyMs, 1e-3))),
        ]);

    private static Tuning Tunnels(int count) => new($"{count} tunnels for each pair and class", flows => new MplsTe(flows, count));
}

internal sealed record Tuning(string Description, Func<ImmutableArray<Flow>, IMethod> Create)
{
    public Outcome Play(Timeline timeline, double scale, Action? afterStep = null)
    {
        var method = Create(timeline.Flows);
        using (method as IDisposable)
        {
            return Player.Play(timeline, method, scale, afterStep);
        }
    }
}
