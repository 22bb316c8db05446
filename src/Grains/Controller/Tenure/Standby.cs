using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>Plans a round for the idle network and sends none of it, so that a takeover finds paths computed and code compiled.</summary>
internal sealed class Standby(TimeProvider time)
{
    private (Network?, Policy?) _rehearsed;
    private Task _rehearsing = Task.CompletedTask;

    public PathSet? Paths { get; private set; }

    /// <returns>The rehearsal that this starts, if the network or the policy is new and none is under way.</returns>
    public Task? Follow(OperatorIntent intent, CancellationToken cancellationToken)
    {
        if (intent.Network is not { } network || _rehearsed == (network, intent.Policy) || !_rehearsing.IsCompleted)
        {
            return null;
        }

        _rehearsed = (network, intent.Policy);
        return _rehearsing = Task.Factory.StartNew(
            () => Rehearse(network, intent.Policy, cancellationToken),
            cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Rehearse(Network network, Policy policy, CancellationToken cancellationToken)
    {
        SwitchReport[] reports = [.. network.Switches.Select(device => new SwitchReport(device.Name, true, new([], [], 0), [], [], []))];
        var idle = new InteractiveEstimator().Estimate(network, reports).Keys.Select(flow => new Share(null, flow, 0, 1, 0));
        var view = new NetworkView(network, reports);
        var round = new RoundPlanner(view, new TrafficView([.. idle]), policy, Closure.None) { Paths = Paths };
        try
        {
            // One thread, since this silo also serves hosts.
            round.Plan(new Planner { Threads = 1 }, time, cancellationToken);
        }
        finally
        {
            Paths = round.Paths;
        }
    }
}
