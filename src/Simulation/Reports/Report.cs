namespace SwanOrleans.Simulation.Reports;

/// <summary>What a run found. The page, the JSON and the CSV are all written from this, so they hold the same figures.</summary>
/// <param name="Answer">The main result, in a sentence.</param>
public sealed record Report(string Title, string Answer, ImmutableArray<Study> Studies)
{
    public NetworkMap? Map { get; init; }

    /// <summary>The methods that were compared.</summary>
    public ImmutableArray<MethodFigures> Methods { get; init; } = [];

    /// <summary>What was simulated and assumed, a sentence each.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];
}

/// <param name="Key">Its name for programs, in camel case, as are the keys of its <paramref name="Figures"/>.</param>
public sealed record MethodFigures(string Key, IReadOnlyDictionary<string, double> Figures);

/// <summary>One question, and the plots that answer it.</summary>
/// <param name="Key">Its name for programs.</param>
/// <param name="Finding">The answer, in a sentence or two.</param>
public sealed record Study(string Key, string Title, string Finding, ImmutableArray<Figure> Figures)
{
    public ImmutableArray<Headline> Headlines { get; init; } = [];
}

/// <summary>A paper's figure, beside the one that was measured.</summary>
public sealed record Headline(string Measure, string Paper, string Ours);
