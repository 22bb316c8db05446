using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Simulation.Studies.Congestion;

/// <summary>Updates as in section 7.1 of the paper: random flows, many to a pair, routed before and after their demands change.</summary>
internal sealed class RandomFlows
{
    /// <summary>Of the logarithm of a flow's size, and of its change.</summary>
    public const double Spread = 0.5;

    private readonly Planner _planner = new() { Threads = 1 };
    private readonly PlanningOptions _options;
    private readonly Flow[] _pairs;
    private readonly double[] _runningMbps;
    private readonly PathSet _paths;

    /// <exception cref="ScenarioException">There is no demand to draw from.</exception>
    public RandomFlows(Scenario scenario, CancellationToken cancellationToken)
    {
        var busiest = scenario.Intervals.MaxBy(interval => interval.Demands.Sum(demand => demand.RateMbps))!;
        _pairs = [.. Flow.Aggregate(busiest.Demands).Where(flow => flow.DemandMbps > 0)];
        if (_pairs.Length == 0)
        {
            throw new ScenarioException("There is no traffic to draw flows from. Give demands above zero, or leave the file out.");
        }

        var totalMbps = 0.0;
        _runningMbps = Array.ConvertAll(_pairs, pair => totalMbps += pair.DemandMbps);
        _options = scenario.Planning with { Scratch = 0, Bursts = null };
        _paths = new Planner { Threads = scenario.Threads }.FindPaths(SiteView.Of(scenario.Network), _pairs, _options, cancellationToken);
    }

    /// <summary>At held rates, scaled so that the fullest link of either plan is just full.</summary>
    public PlanChange Draw(int count, Random random, CancellationToken cancellationToken)
    {
        var flows = Enumerable.Range(0, count).Select(number =>
        {
            var at = Array.BinarySearch(_runningMbps, random.NextDouble() * _runningMbps[^1]);
            var pair = _pairs[at < 0 ? ~at : at];
            return new Flow($"{number}", pair.Source, pair.Destination, TrafficClass.Elastic, _runningMbps[^1] / count)
            {
                Splittable = number % 2 == 0,
            };
        });
        var before = RandomDraws.Vary(flows, random, Spread);
        var held = PlanChange.Held(Route(before), Route(RandomDraws.Vary(before, random, Spread)));
        return held.From.Flows.IsEmpty ? held : held.Scaled(1 / Math.Max(PeakLoad(held.From), PeakLoad(held.To)));

        Plan Route(ImmutableArray<Flow> asked) =>
            _planner.Allocate(_planner.FindPaths(_paths.View, asked, _options, _paths, cancellationToken), _options, cancellationToken);
    }

    private static double PeakLoad(Plan plan) => plan.Links
        .Join(plan.Flows.LoadsMbps(), link => link.Name, load => load.Key, (link, load) => load.Value / link.CapacityMbps).Max();
}
