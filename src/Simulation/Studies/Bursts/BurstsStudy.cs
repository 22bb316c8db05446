using SwanOrleans.Model;
using SwanOrleans.Simulation.Reports;

namespace SwanOrleans.Simulation.Studies.Bursts;

/// <summary>The peak link load when each interval's real traffic takes routes that were chosen before it (DUCE V-A and V-B).</summary>
internal sealed class BurstsStudy : IStudy
{
    private const int UsualTrials = 144;
    private const int UsualPairs = 132;
    private const double UsualBursts = 2;

    // DUCE keeps routes from one round to the next, so it is followed for two hours at a time.
    private const int LongestRun = 24;

    // Rates are cut where demand does not fit, and then routes are no longer all that differs.
    private const double MostOfFull = 0.25;

    public string Name => "bursts";

    public Report Run(Scenario scenario, IProgress<double> progress, CancellationToken cancellationToken)
    {
        FullLoad.RequireSeries(scenario, Name);
        scenario = scenario with { Intervals = [.. scenario.Intervals.Select(AsInteractive)] };
        var load = new FullLoad(scenario, cancellationToken);
        var scale = Math.Min(1, MostOfFull * load.FullScale);
        var forecasts = PredictedInterval.Of(scenario.Intervals, scale);
        var runs = IntervalSample.Runs(forecasts.Count, load.Trials(UsualTrials, UsualPairs), LongestRun, scenario.Seed);
        var duce = scenario.Planning with { Bursts = scenario.Planning.Bursts ?? UsualBursts };

        // Without bursts only the program for the lowest peak load is left, with the same ties as DUCE. The optimum of one interval is
        // the routing that the next gets from it.
        int[] known = [.. runs.SelectMany(run => run.Prepend(run[0] - 1)).Distinct()];
        var optima = known.Zip(new Stint(scenario.Threads, progress, 0.02, 0.25)
            .Map(known, interval => load.Allocate(forecasts[interval].Known, duce with { Bursts = 0 }))).ToDictionary();
        var protectedPlans = new Stint(scenario.Threads, progress, 0.25, 1).Map(runs, Follow).SelectMany(plans => plans).ToDictionary();
        var greedy = Balance(new(load.Paths(duce.Paths)), forecasts, [.. known], cancellationToken);

        var methods = new BurstMethods(
            Play("DUCE", interval => protectedPlans[interval]),
            Play("last interval's optimum", interval => optima[interval - 1]),
            Play("greedy, an interval behind", interval => greedy[interval - 1]),
            Play("greedy, at once", interval => greedy[interval]),
            Play("optimum, knowing the traffic", interval => optima[interval]));
        return methods.Describe() with
        {
            Notes =
            [
                "Bursts: all traffic of a pair is one interactive flow, " + (scale == 1
                    ? "at the rates given."
                    : $"multiplied by {scale:G3}, so that the mean demand is a quarter of what would fill the network."),
                $"Bursts: {Words.Count(runs.Sum(run => run.Length), "interval")} in {Words.Count(runs.Length, "run")}, spread evenly "
                    + $"over the series. DUCE plans for {duce.Bursts} bursts together, to peaks learnt from earlier intervals alone.",
                "Bursts: rates are means over an interval, so the paper's bursts of under a second are not seen. The greedy balancer is "
                    + "shown an interval behind, like the others, and at once, as if it saw each interval's rates as they began.",
            ],
        };

        List<(int, Plan)> Follow(int[] run)
        {
            Plan? previous = null;
            return [.. run.Select(interval => (interval, previous = load.Allocate(forecasts[interval].Predicted, duce, previous)))];
        }

        BurstMethod Play(string name, Func<int, Plan> planOf) => new(
            name,
            [.. runs.SelectMany(run => run).Select(interval => Playback.Of(planOf(interval), forecasts[interval].SentMbps))],
            [.. runs.SelectMany(run => run.Skip(1)).Select(at => (
                Playback.Rerouted(planOf(at - 1), planOf(at)), Playback.Moved(planOf(at - 1), planOf(at), forecasts[at].SentMbps)))]);
    }

    private static DemandInterval AsInteractive(DemandInterval interval) => interval with
    {
        Demands = [.. interval.Demands.Select(one => new Demand(one.Source, one.Destination, TrafficClass.Interactive, one.RateMbps))],
    };

    /// <summary>The balancer runs from the start of the series, so that it has settled by the intervals that are wanted.</summary>
    private static Dictionary<int, Plan> Balance(
        GreedyBalancer balancer, List<PredictedInterval> forecasts, HashSet<int> wanted, CancellationToken cancellationToken)
    {
        var plans = new Dictionary<int, Plan>();
        for (var interval = 0; plans.Count < wanted.Count; interval++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var plan = balancer.Balance(forecasts[interval].SentMbps);
            if (wanted.Contains(interval))
            {
                plans[interval] = plan;
            }
        }

        return plans;
    }
}
