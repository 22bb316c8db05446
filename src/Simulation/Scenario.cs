using SwanOrleans.Model;
using SwanOrleans.Planning;

namespace SwanOrleans.Simulation;

/// <summary>What is simulated. The same scenario gives the same report, whatever the number of threads.</summary>
/// <param name="Intervals">In time order, and never empty.</param>
public sealed record Scenario(Network Network, ImmutableArray<DemandInterval> Intervals)
{
    /// <summary>How SWAN plans.</summary>
    public PlanningOptions Planning { get; init; } = new();

    public ImmutableArray<Outage> Outages { get; init; } = [];

    /// <summary>How long hosts take to keep to a new rate, once it has reached their site.</summary>
    public TimeSpan HostDelay { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// For how long a series starts over after its end, at most once, so that its last traffic may wait as the rest could.
    /// </summary>
    public TimeSpan RunOut { get; init; }

    public int Seed { get; init; } = 1;

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many cases a study that samples takes. Null leaves it to the study.</summary>
    public int? Trials { get; init; }
}
