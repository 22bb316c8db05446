using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>Plans round after round as the live controller does: from the last paths and plan, and with rounded splits.</summary>
internal sealed class Controller(PlanningOptions options, CancellationToken cancellationToken)
{
    /// <summary>What a round is taken to need for planning. It is not measured, so that results do not depend on the machine.</summary>
    public const double PlanningSeconds = 1;

    private readonly Planner _planner = new() { Threads = 1 };
    private readonly PlanRounding _rounding = new() { Scratch = options.Scratch };
    private PathSet? _paths;
    private Plan? _previous;

    public Plan Plan(Topology topology, IReadOnlyList<Flow> flows)
    {
        _paths = _planner.FindPaths(topology.View, flows, options, _paths, cancellationToken);
        _previous = _planner.Allocate(_paths, options, new() { Previous = _previous }, cancellationToken);
        return _rounding.Round(_previous);
    }
}
