using SwanOrleans.Model;
using SwanOrleans.Planning.Optimum;
using SwanOrleans.Simulation.Engine;

namespace SwanOrleans.Simulation.Methods;

/// <summary>The optimal method of SWAN 6.2. It carries all that it can in each step, with no thought of the next.</summary>
internal sealed class IntervalOptimum(ImmutableArray<Flow> flows, CancellationToken cancellationToken) : IMethod, IDisposable
{
    private Topology? _topology;
    private IntervalFlow? _program;

    public Phase[] Send(Step step, Offer offer)
    {
        if (_program is null || step.Topology != _topology)
        {
            Dispose();
            (_topology, _program) = (step.Topology, new(step.Topology.View, flows));
        }

        // The program has fitted the rates to the links, so they need not pass the queues.
        var ratesMbps = _program.Carry(offer.ToClearIn(step.Seconds), cancellationToken);
        return [new(step.Seconds, [.. ratesMbps.Select((mbps, flow) => new Sending(flow, [], mbps))])];
    }

    public void Dispose() => _program?.Dispose();
}
