using System.Diagnostics;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Verification;
using SwanOrleans.Simulation.Studies.Bursts;

namespace SwanOrleans.Bench.Bursts;

/// <param name="Rerouted">The flows whose normal or burst split differs from that of the round before.</param>
internal sealed record PlannedRound(Plan Plan, double Seconds, int Rerouted)
{
    public double TunnelsPerFlow => Plan.Flows.Average(planned => planned.Tunnels.Length);
}

/// <summary>Plans the same pairs again and again, each time from the plan before, as the live controller does.</summary>
internal sealed class Rounds(Network network, PlanningOptions options, CancellationToken cancellationToken)
{
    private readonly SiteView _view = SiteView.Of(network);
    private readonly Planner _planner = new();
    private PathSet? _paths;
    private Plan? _previous;

    /// <summary>True to plan afresh, so that no route is kept for being nearly as good.</summary>
    public bool IsCold { get; init; }

    public PlannedRound Next(IReadOnlyList<Flow> flows)
    {
        var clock = Stopwatch.StartNew();
        _paths = _planner.FindPaths(_view, flows, options, _paths, cancellationToken);
        var plan = _planner.Allocate(_paths, options, new() { Previous = IsCold ? null : _previous }, cancellationToken);
        var seconds = clock.Elapsed.TotalSeconds;
        if (PlanVerifier.Check(plan, new()).Faults is [var fault, ..])
        {
            throw new BenchException($"The verifier refused a plan: {fault}");
        }

        var rerouted = _previous is null ? 0 : Playback.Rerouted(_previous, plan);
        return new(_previous = plan, seconds, rerouted);
    }
}
