using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Simulation.Engine;

/// <summary>A stretch of time in which neither the demand nor the links change. Every method may act at its start.</summary>
/// <param name="DemandMbps">By flow, at scale 1.</param>
internal sealed record Step(double StartSeconds, double Seconds, Topology Topology, double[] DemandMbps);

/// <summary>A scenario's demands and outages, as steps over one list of flows.</summary>
/// <param name="Flows">Their own demands mean nothing.</param>
internal sealed record Timeline(ImmutableArray<Flow> Flows, ImmutableArray<Step> Steps)
{
    public const double PeriodSeconds = 300;

    // So that a gap of days in a series does not cost a round for every five minutes of it.
    private const int MostStepsPerInterval = 12;

    /// <summary>The part of all demand that was left out, because its sites had no path between them when it arose.</summary>
    public double UnreachableShare { get; init; }

    /// <summary>The time at its end in which the series has started over.</summary>
    public double RunOutSeconds { get; init; }

    public double Seconds => Steps.Sum(step => step.Seconds);

    public double MeanDemandMbps => Steps.Sum(step => step.Seconds * step.DemandMbps.Sum()) / Seconds;

    /// <exception cref="ScenarioException">There is nothing to carry, or an outage does not fit the scenario.</exception>
    public static Timeline Of(Scenario scenario)
    {
        var flows = Flow.Aggregate(scenario.Intervals.SelectMany(interval => interval.Demands).Where(demand => demand.RateMbps > 0));
        var numbers = flows.Index().ToDictionary(flow => flow.Item.Key, flow => flow.Index);
        var bounds = Bounds(scenario.Intervals);
        Check(scenario, bounds[^1]);
        double[] changes = [.. scenario.Outages.SelectMany(outage => new[] { outage.Start, outage.Start + outage.Duration })
            .Select(time => time.TotalSeconds)];
        var topologies = new Dictionary<string, Topology>();
        var (steps, askedMegabits, leftOutMegabits) = (new List<Step>(), 0.0, 0.0);
        var runOutSeconds = scenario.Intervals.Length > 1 ? Math.Min(scenario.RunOut.TotalSeconds, bounds[^1]) : 0;
        var series = scenario.Intervals.Select((interval, at) => (Interval: interval, Start: bounds[at], End: bounds[at + 1])).ToList();
        var runOut = series.Where(span => span.Start < runOutSeconds)
            .Select(span => span with { Start = bounds[^1] + span.Start, End = bounds[^1] + Math.Min(span.End, runOutSeconds) });
        foreach (var (interval, from, until) in series.Concat(runOut))
        {
            foreach (var (start, end) in Divide(from, until, changes))
            {
                var step = new Step(start, end - start, TopologyAt((start + end) / 2), new double[flows.Length]);
                foreach (var demand in interval.Demands.Where(demand => demand.RateMbps > 0))
                {
                    var flow = numbers[demand.Key];
                    var isReachable = step.Topology.ShortestPath(flows[flow]) is not null;
                    step.DemandMbps[flow] += isReachable ? demand.RateMbps : 0;
                    leftOutMegabits += isReachable ? 0 : demand.RateMbps * step.Seconds;
                    askedMegabits += demand.RateMbps * step.Seconds;
                }

                steps.Add(step);
            }
        }

        return steps.Exists(step => step.DemandMbps.Sum() > 0)
            ? new([.. flows.Select(flow => flow with { PeakMbps = null })], [.. steps])
            {
                UnreachableShare = leftOutMegabits / askedMegabits,
                RunOutSeconds = runOutSeconds,
            }
            : throw new ScenarioException("There is no demand between sites that have a path, so nothing to carry; give some above 0.");

        Topology TopologyAt(double seconds)
        {
            string[] down = [.. scenario.Outages
                .Where(outage => outage.Start.TotalSeconds <= seconds && seconds < (outage.Start + outage.Duration).TotalSeconds)
                .Select(outage => outage.Element)];
            var key = string.Join('\n', down);
            return topologies.TryGetValue(key, out var known) ? known : topologies[key] = new(Failures.Apply(scenario.Network, down));
        }
    }

    /// <summary>One step by itself, with no past.</summary>
    public Timeline Only(Step step) => new(Flows, [step with { StartSeconds = 0, Seconds = PeriodSeconds }]);

    /// <summary>When each interval starts, and the last ends. That one is as long as the one before it.</summary>
    private static double[] Bounds(ImmutableArray<DemandInterval> intervals)
    {
        double[] starts = [.. intervals.Select((interval, at) => (interval.Time - intervals[0].Time)?.TotalSeconds ?? at * PeriodSeconds)];
        return [.. starts, starts[^1] + (starts.Length > 1 ? starts[^1] - starts[^2] : PeriodSeconds)];
    }

    private static IEnumerable<(double Start, double End)> Divide(double start, double end, double[] changes)
    {
        var parts = (int)Math.Clamp(Math.Round((end - start) / PeriodSeconds), 1, MostStepsPerInterval);
        double[] cuts = [.. Enumerable.Range(0, parts).Select(part => start + ((end - start) * part / parts))
            .Union(changes.Where(change => change > start && change < end)).Union([end]).Order()];
        return cuts.Zip(cuts.Skip(1));
    }

    private static void Check(Scenario scenario, double endSeconds)
    {
        var elements = new NetworkElements(scenario.Network);
        foreach (var (element, start, duration) in scenario.Outages)
        {
            if (elements.Find(element) is null)
            {
                throw new ScenarioException(
                    $"An outage names '{element}'; name a site, switch, link ('a>b') or risk group of the network.");
            }

            if (start < TimeSpan.Zero || start.TotalSeconds >= endSeconds || duration <= TimeSpan.Zero)
            {
                throw new ScenarioException(
                    $"The outage of '{element}' starts after {start.TotalMinutes:0.##} minutes and lasts {duration.TotalMinutes:0.##}; "
                    + $"it must last some time, and start within the {endSeconds / 60:0.##} minutes of the demands.");
            }
        }
    }
}
