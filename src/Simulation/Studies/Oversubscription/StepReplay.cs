using SwanOrleans.Model;
using SwanOrleans.Simulation.Methods;

namespace SwanOrleans.Simulation.Studies.Oversubscription;

/// <summary>By the priority queues, interactive and elastic traffic meets only its own load, and background traffic meets all.</summary>
internal readonly record struct Overloads(Overload Protected, Overload Background);

/// <summary>
/// Plays an update on the switches of SWAN 6.4. A step goes to all sites at once. Each changes its flows' splits one after another and
/// then answers, and the next step waits for the last answer. A change is felt along the whole tunnel at once.
/// </summary>
internal sealed class StepReplay(Plan to, ControlDelays delays, int seed)
{
    // A flow has one place in its site's queue, in every step of every method.
    private readonly Dictionary<string, (Flow Flow, int Place)> _flows = Shuffled(to, new(seed));

    /// <param name="stages">Each lists the same flows, in the same order.</param>
    public Overloads Play(IReadOnlyList<Stage> stages)
    {
        var (upper, all) = (new OverloadGauge(to.Links), new OverloadGauge(to.Links));
        foreach (var split in stages[0].Flows)
        {
            Add(split, 1);
        }

        foreach (var (before, after) in stages.Zip(stages.Skip(1)))
        {
            var (changes, nowMs) = (Changes(before, after), 0.0);
            foreach (var change in changes)
            {
                Hold(change.DoneMs - nowMs);
                Add(change.Before, -1);
                Add(change.After, 1);
                nowMs = change.DoneMs;
            }

            Hold(changes.Select(change => change.AnsweredMs).DefaultIfEmpty().Max() - nowMs);
        }

        return new(upper.Worst, all.Worst);

        void Add(FlowSplit split, int sign)
        {
            all.Add(split, sign);
            if (_flows[split.Name].Flow.Class != TrafficClass.Background)
            {
                upper.Add(split, sign);
            }
        }

        void Hold(double ms)
        {
            all.Hold(ms);
            upper.Hold(ms);
        }
    }

    private static Dictionary<string, (Flow Flow, int Place)> Shuffled(Plan plan, Random random) =>
        plan.Flows.ToDictionary(planned => planned.Flow.Name, planned => (planned.Flow, random.Next()));

    private static bool Moves(FlowSplit before, FlowSplit after)
    {
        var moved = before.Tunnels.Select(tunnel => tunnel with { RateMbps = -tunnel.RateMbps }).Concat(after.Tunnels)
            .AggregateBy(tunnel => tunnel.Route, 0.0, (mbps, tunnel) => mbps + tunnel.RateMbps);
        return moved.Sum(route => Math.Abs(route.Value)) > 1e-9 * after.Tunnels.Sum(tunnel => tunnel.RateMbps);
    }

    private List<Change> Changes(Stage before, Stage after) =>
    [
        .. from pair in before.Flows.Zip(after.Flows)
           where Moves(pair.First, pair.Second)
           orderby _flows[pair.First.Name].Place
           group pair by _flows[pair.First.Name].Flow.Source into site
           let delayMs = delays.MsTo(site.Key)
           from queued in site.Index()
           let doneMs = delayMs + ((queued.Index + 1) * Swan.OperationMs)
           orderby doneMs
           select new Change(queued.Item.First, queued.Item.Second, doneMs, doneMs + delayMs),
    ];

    private sealed record Change(FlowSplit Before, FlowSplit After, double DoneMs, double AnsweredMs);
}
