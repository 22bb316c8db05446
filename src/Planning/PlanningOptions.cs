using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Planning;

/// <summary>How a plan is made. The defaults are SWAN's, except for the allocator.</summary>
public sealed record PlanningOptions
{
    /// <summary>The names that <see cref="Allocator"/> may have.</summary>
    public static ImmutableArray<string> AllocatorNames => Allocators.Names;

    public string Allocator { get; init; } = Allocators.Default;

    /// <summary>How many shortest paths a pair may choose from: 1 to 1,000.</summary>
    public int Paths { get; init; } = 15;

    /// <summary>The part of each link that only background traffic may use: 0 to 0.5.</summary>
    public double Scratch { get; init; } = 0.1;

    /// <summary>How fast the allocator <c>swan</c> raises its ceiling: 1.01 to 1,000. Lower is fairer and slower.</summary>
    public double Alpha { get; init; } = 2;

    /// <summary>The first ceiling of the allocator <c>swan</c>, for a flow of weight 1: above 0, or null to derive it.</summary>
    public double? UnitMbps { get; init; }

    /// <summary>The size of every rule table, in place of what the network says: at least 1, or null.</summary>
    public int? Rules { get; init; }

    /// <summary>
    /// How many flows may burst to their peaks together: 0 or more, where 1.5 is one whole burst and half of another. Null ignores peaks.
    /// </summary>
    public double? Bursts { get; init; }

    /// <summary>
    /// The factor by which the normal peak load may exceed the lowest possible: at least 1. At 1, traffic takes any detour for the last
    /// percent of balance, and leaves bursts no choice of room.
    /// </summary>
    public double BurstPenalty { get; init; } = 1.1;

    /// <summary>A sentence for each option that is out of range.</summary>
    public ImmutableArray<string> Validate()
    {
        (bool Holds, string Fault)[] rules =
        [
            (AllocatorNames.Contains(Allocator), $"The allocator is '{Allocator}'; choose one of: {string.Join(", ", AllocatorNames)}."),
            (Paths is >= 1 and <= 1000, $"The number of paths is {Paths}; it must be from 1 to 1000."),
            (Scratch is >= 0 and <= 0.5, $"The scratch capacity is {Scratch}; it must be from 0 to 0.5."),
            (Alpha is >= 1.01 and <= 1000, $"Alpha is {Alpha}; it must be from 1.01 to 1000."),
            (UnitMbps is null or (> 0 and < double.PositiveInfinity), $"The unit is {UnitMbps} Mbps; it must be finite and above 0."),
            (Rules is null or >= 1, $"The rule limit is {Rules}; it must be at least 1."),
            (Bursts is null or (>= 0 and < double.PositiveInfinity), $"The number of bursts is {Bursts}; it must be finite and 0 or more."),
            (BurstPenalty is >= 1 and < double.PositiveInfinity, $"The burst penalty is {BurstPenalty}; it must be finite and at least 1."),
        ];
        return [.. rules.Where(rule => !rule.Holds).Select(rule => rule.Fault)];
    }
}
