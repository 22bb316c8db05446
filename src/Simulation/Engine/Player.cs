using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Engine;

/// <summary>Plays a timeline (SWAN 6.1). Methods only say what is sent where, so queues and backlog are the same for all.</summary>
internal static class Player
{
    /// <param name="afterStep">It may throw to end the run.</param>
    public static Outcome Play(Timeline timeline, IMethod method, double scale, Action? afterStep = null)
    {
        var flows = timeline.Flows;
        var (waitingMegabits, carriedMegabits, droppedMegabits) = (new double[flows.Length], new double[flows.Length], 0.0);
        var (loadsMbps, allSeconds) = (new Dictionary<(string, string), double>(), timeline.Seconds);
        var steps = ImmutableArray.CreateBuilder<StepOutcome>();
        foreach (var step in timeline.Steps)
        {
            var freshMbps = Array.ConvertAll(step.DemandMbps, mbps => mbps * scale);
            var phases = method.Send(step, new(freshMbps, [.. waitingMegabits]));
            var arrivals = Array.ConvertAll(phases, phase => (phase.Seconds, Mbps: Deliver(step.Topology, phase)));
            for (var flow = 0; flow < flows.Length; flow++)
            {
                var arrivedMegabits = 0.0;
                foreach (var (seconds, mbps) in arrivals)
                {
                    arrivedMegabits += seconds * mbps[flow];
                }

                var unmetMegabits = Math.Max(0, waitingMegabits[flow] + (freshMbps[flow] * step.Seconds) - arrivedMegabits);
                carriedMegabits[flow] += arrivedMegabits;
                if (flows[flow].Class == TrafficClass.Interactive)
                {
                    droppedMegabits += unmetMegabits;
                }
                else
                {
                    waitingMegabits[flow] = unmetMegabits;
                }
            }

            steps.Add(new(step, freshMbps.Sum(), [.. arrivals.Select(phase => (phase.Seconds, phase.Mbps.Sum()))], waitingMegabits.Sum()));
            afterStep?.Invoke();
        }

        return new(scale, steps.DrainToImmutable(), carriedMegabits, droppedMegabits, loadsMbps);

        double[] Deliver(Topology topology, Phase phase)
        {
            double[] roomMbps = [.. topology.CapacityMbps];
            var arrivingMbps = LinkSharing.Deliver(flows, phase.Sendings, roomMbps);
            topology.AddBySites([.. topology.CapacityMbps.Zip(roomMbps, (all, left) => all - left)], phase.Seconds / allSeconds, loadsMbps);
            return arrivingMbps;
        }
    }
}
