using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Congestion;
using SwanOrleans.Planning.Updates.Dynamic;
using SwanOrleans.Planning.Updates.Staged;

namespace SwanOrleans.Planning.Updates;

/// <summary>Finds a way from one plan to another that is safe in whatever order the switches act.</summary>
public static class UpdatePlanner
{
    private static readonly IUpdateMethod[] Known =
        [new StagedMethod(), new MinCongestionMethod(), new BoundedMethod(), new DynamicMethod()];

    public static ImmutableArray<string> Methods { get; } = [.. Known.Select(method => method.Name)];

    /// <exception cref="ArgumentException">The options are invalid, a plan is malformed, or the plans contradict each other.</exception>
    /// <exception cref="Solving.SolverException">No solver reached an answer.</exception>
    public static UpdateOutcome Plan(Plan from, Plan to, UpdateOptions options, CancellationToken cancellationToken = default)
    {
        if (options.Validate() is { IsEmpty: false } faults)
        {
            throw new ArgumentException(string.Join(' ', faults));
        }

        cancellationToken.ThrowIfCancellationRequested();
        var transition = TransitionBuilder.Build(from, to);
        return Known.Single(method => method.Name == options.Method).Plan(transition, options, cancellationToken);
    }

    /// <summary>The dependency graph that the method <c>dynamic</c> starts from, in Graphviz's DOT language.</summary>
    /// <exception cref="ArgumentException">A plan is malformed, or the method would refuse the plans.</exception>
    public static string DependencyGraphDot(Plan from, Plan to, UpdateOptions options) =>
        DotWriter.Write(new(DynamicMethod.RequestFor(TransitionBuilder.Build(from, to), options), new Agenda()));
}
