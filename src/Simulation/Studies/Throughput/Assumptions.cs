using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Methods;

namespace SwanOrleans.Simulation.Studies.Throughput;

/// <summary>The notes that every study of a timeline shares.</summary>
internal static class Assumptions
{
    public static IEnumerable<string> Of(Scenario scenario, Timeline timeline)
    {
        yield return $"The network has {scenario.Network.Sites.Length:N0} sites. Its {timeline.Flows.Length:N0} flows offer a mean of "
            + $"{timeline.MeanDemandMbps / 1000:G4} Gbps at scale 1, over {timeline.Seconds / 60:N0} minutes.";
        yield return timeline.Steps.Length == 1
            ? "There is one interval, so it is taken as steady: every method knows the demand, and nothing is updated or can wait."
            : "Under every method, unmet elastic and background demand waits for the next interval. Traffic is not carried if it is "
                + "interactive and dropped, or is still waiting at the end.";
        if (timeline.RunOutSeconds > 0)
        {
            yield return $"The last {timeline.RunOutSeconds / 60:N0} minutes repeat the start of the series, so late traffic can wait.";
        }

        yield return $"SWAN plans with the allocator '{scenario.Planning.Allocator}', {scenario.Planning.Paths} paths a pair and "
            + $"{100 * scenario.Planning.Scratch:0.#}% scratch capacity. It predicts interactive traffic from the intervals before.";
        yield return $"An update takes {Controller.PlanningSeconds} s to plan, {Swan.OperationMs} ms for each operation at a switch, "
            + $"{scenario.HostDelay.TotalSeconds:0.###} s for each change of rate, and "
            + $"{timeline.Steps[0].Topology.ControlRoundTripMs:0} ms for each round trip from the most central site. "
            + "Meanwhile flows keep to the lower of their two rates.";
        foreach (var (element, start, duration) in scenario.Outages)
        {
            yield return $"{element} fails after {start.TotalMinutes:0.##} minutes, for {duration.TotalMinutes:0.##} minutes.";
        }

        if (timeline.UnreachableShare > 0)
        {
            yield return $"{100 * timeline.UnreachableShare:G3}% of the demand is left out, since its sites had no path when it arose.";
        }
    }
}
