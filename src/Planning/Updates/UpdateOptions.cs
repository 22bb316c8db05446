namespace SwanOrleans.Planning.Updates;

/// <summary>How to get from one plan to another.</summary>
public sealed record UpdateOptions
{
    public const int MostSteps = 1000;

    /// <summary>One of <see cref="UpdatePlanner.Methods"/>.</summary>
    public string Method { get; init; } = UpdateMethods.Staged;

    /// <summary>
    /// The scratch capacity s, at least 0 and below 1. While traffic moves, all classes together may reach 1/(1-s) of a link.
    /// </summary>
    public double Scratch { get; init; } = 0.1;

    /// <summary>The most steps to take, from 1 to <see cref="MostSteps"/>. Null leaves it to the method.</summary>
    public int? Steps { get; init; }

    /// <summary>For <c>bounded</c>, the highest load / capacity that any step may reach. Null means 1.</summary>
    public double? MaxLoad { get; init; }

    /// <summary>Seeds the rounding by which every method but <c>dynamic</c> may place unsplittable flows.</summary>
    public int Seed { get; init; }

    /// <summary>True for <c>min-congestion</c> and <c>bounded</c> to use an integer program instead. Only small updates allow it.</summary>
    public bool Exact { get; init; }

    /// <summary>For <c>dynamic</c>, the time of one operation at a switch, and of one change of rate.</summary>
    public double SwitchMs { get; init; } = 100;

    /// <summary>For <c>dynamic</c>, the switches whose operations take another time, by name.</summary>
    public IReadOnlyDictionary<string, double> SlowSwitches { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>For <c>dynamic</c>, which rules a move has to change.</summary>
    public Forwarding Forwarding { get; init; }

    /// <summary>Every fault in these options, each as a sentence.</summary>
    public ImmutableArray<string> Validate()
    {
        var faults = ImmutableArray.CreateBuilder<string>();
        if (!UpdatePlanner.Methods.Contains(Method))
        {
            faults.Add($"There is no update method '{Method}'; choose from {string.Join(", ", UpdatePlanner.Methods)}.");
        }

        if (Scratch is not (>= 0 and < 1))
        {
            faults.Add($"Scratch is {Scratch}; it must be at least 0 and below 1.");
        }

        if (Steps is < 1 or > MostSteps)
        {
            faults.Add($"Steps is {Steps}; it must be from 1 to {MostSteps}.");
        }

        if (MaxLoad is not (null or (> 0 and < double.PositiveInfinity)))
        {
            faults.Add($"The highest load is {MaxLoad}; it must be a finite number above 0.");
        }

        faults.AddRange(SlowSwitches.Select(slow => (Subject: $"An operation at {slow.Key}", Ms: slow.Value))
            .Prepend((Subject: "An operation", Ms: SwitchMs)).Where(time => time.Ms is not (>= 0.001 and <= 3_600_000))
            .Select(time => $"{time.Subject} takes {time.Ms} ms; it must take from 0.001 ms to an hour."));
        if (!Enum.IsDefined(Forwarding))
        {
            faults.Add($"There is no forwarding '{Forwarding}'; choose from tunnels, wcmp.");
        }

        return faults.ToImmutable();
    }
}
