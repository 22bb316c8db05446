namespace SwanOrleans.Model;

/// <param name="CarriedMbps">Before any of the failures.</param>
/// <param name="Failures">Worst first: by what others lose after reallocation, and then by what they lose at once.</param>
public sealed record WhatIfReport(ClassRates CarriedMbps, ImmutableArray<FailureOutcome> Failures);

/// <summary>What one failure costs. Its losses leave out the traffic of the sites that fail.</summary>
public sealed record FailureOutcome(ElementKind Kind, string Name)
{
    /// <summary>What no longer arrives while hosts and switches go on as before.</summary>
    public ClassRates LostAtOnceMbps { get; init; }

    /// <summary>All of the flows that have no path left, and what the other flows together carry less in the new plan.</summary>
    public ClassRates LostAfterMbps { get; init; }

    /// <summary>What was carried from and to the sites that fail.</summary>
    public ClassRates OwnMbps { get; init; }

    /// <summary>All that the new plan carries.</summary>
    public ClassRates CarriedAfterMbps { get; init; }

    /// <summary>The sites that still work, but are parted from most of those that they could exchange traffic with.</summary>
    public ImmutableArray<string> CutOff { get; init; } = [];
}
