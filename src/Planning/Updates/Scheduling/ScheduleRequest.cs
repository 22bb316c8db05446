using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Scheduling;

/// <summary>What a schedule must do: take the network from the splits and rates of one plan to those of another.</summary>
/// <param name="From">The tunnels that are installed, with each flow at the most that it may be sending.</param>
/// <param name="To">The splits and rates to end with. A flow that it does not list is removed.</param>
public sealed record ScheduleRequest(Plan From, Plan To)
{
    /// <inheritdoc cref="UpdateOptions.Scratch"/>
    public double Scratch { get; init; } = 0.1;

    /// <summary>
    /// By flow name, the rate that a flow comes down to before it rises or moves, where that is below the lower of its two rates. It is
    /// when one of the flow's services gains what another loses.
    /// </summary>
    public IReadOnlyDictionary<string, double> HeldMbps { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>The flows, by name, whose split is set anew even if it looks right. They hold their old tunnels until then.</summary>
    public IReadOnlySet<string> Broken { get; init; } = ImmutableHashSet<string>.Empty;

    /// <summary>
    /// The flows, by name, whose old tunnels all start on dead links. Each takes its new split in one operation, even if splittable.
    /// </summary>
    public IReadOnlySet<string> CutOff { get; init; } = ImmutableHashSet<string>.Empty;

    /// <summary>The entries that are free at the start, for each switch whose table has a limit.</summary>
    public IReadOnlyDictionary<string, int> FreeEntries { get; init; } = ImmutableDictionary<string, int>.Empty;

    public RuleCosts Costs { get; init; } = new();

    /// <summary>True if every split on the way must be one that <see cref="Splits.SplitRounding"/> leaves as it is.</summary>
    public bool WholeWeights { get; init; }

    /// <summary>With <see cref="WholeWeights"/>, into how many parts a flow's switch can divide it.</summary>
    public Func<Flow, int> PartsOf { get; init; } = _ => Splits.SplitRounding.GroupParts;

    public Forwarding Forwarding { get; init; }

    /// <summary>True for the baseline of Dionysus 9.4: whatever is safe starts at once, with no critical paths and no room kept.</summary>
    public bool IsOpportunistic { get; init; }
}
