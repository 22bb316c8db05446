namespace SwanOrleans.Bench.Common;

/// <summary>A graph of the Topology Zoo, with capacities, latencies and demands drawn from a seed.</summary>
/// <param name="Load">The part of all capacity that the demands would need on the paths of fewest hops.</param>
internal sealed record GeneratedCase(string Graph, int Seed = 1, double Load = 1)
{
    /// <summary>Reads <c>GRAPH:SEED:LOAD</c>, of which the end may be left out.</summary>
    public static GeneratedCase Parse(string text) => text.Split(':') switch
    {
        [var graph] => new(graph),
        [var graph, var seed] when int.TryParse(seed, out var number) => new(graph, number),
        [var graph, var seed, var load] when int.TryParse(seed, out var number) && double.TryParse(load, out var part)
            && part is > 0 and < double.PositiveInfinity => new(graph, number, part),
        _ => throw new BenchException($"'{text}' is no case; write GRAPH:SEED:LOAD with a load above 0, such as Geant2012:1:0.5."),
    };

    public async Task<CaseFiles> WriteAsync(Workspace workspace, CancellationToken cancellationToken)
    {
        Console.Error.WriteLine($"Running {this}");
        var (script, graph) = (SharedFolder.Require("tools/make_case.py"), SharedFolder.Require($"data/zoo/graphml/{Graph}.graphml"));
        var prefix = workspace.NewPath("case");
        await new MeasuredProcess("python3", script, graph, $"{Seed}", $"{Load}", prefix).RunAsync(cancellationToken);
        return new($"{prefix}.network.json", $"{prefix}.demands.csv");
    }

    public override string ToString() => $"{Graph}:{Seed}:{Load}";
}
