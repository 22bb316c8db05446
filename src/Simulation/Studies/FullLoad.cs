using System.Collections.Concurrent;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Simulation.Studies;

/// <summary>A scenario's demands at the scale that fills its network, and plans for them. Any thread may call it.</summary>
internal sealed class FullLoad
{
    /// <summary>A table size that overrides the network's, and that no plan reaches.</summary>
    public const int AmpleRules = 1_000_000_000;

    // SWAN 6.2.
    private const double Admissible = 0.999;
    private const double ScalePrecision = 1.005;
    private const int FewestTrials = 4;

    private readonly Scenario _scenario;
    private readonly CancellationToken _cancellationToken;
    private readonly Planner _planner = new() { Threads = 1 };
    private readonly ConcurrentDictionary<int, Lazy<PathSet>> _paths = [];
    private readonly Flow[] _mean;

    /// <exception cref="ScenarioException">There is no demand that the network could carry.</exception>
    public FullLoad(Scenario scenario, CancellationToken cancellationToken)
    {
        (_scenario, _cancellationToken, View) = (scenario, cancellationToken, SiteView.Of(scenario.Network));
        var sums = Flow.Aggregate(scenario.Intervals.SelectMany(interval => interval.Demands));
        _mean = Scaled(sums, 1.0 / scenario.Intervals.Length);
        FullScale = FindFullScale();
    }

    public SiteView View { get; }

    /// <summary>
    /// The highest factor at which 99.9% of the series' mean demand is carried, without scratch capacity or rule limits. No higher one
    /// could be kept up, however long demand waited.
    /// </summary>
    public double FullScale { get; }

    public string LoadNote => $"Demands are multiplied by {FullScale:G3}, at which their mean just fills the network: 99.9% of it is "
        + "carried without scratch capacity or rule limits. Busier intervals ask for more than fits, and nothing carries over.";

    /// <exception cref="ScenarioException">There is only one interval.</exception>
    public static void RequireSeries(Scenario scenario, string study)
    {
        if (scenario.Intervals.Length < 2)
        {
            throw new ScenarioException($"The study '{study}' needs a series of demands, and there is one interval; give demands with a "
                + "time column, or make some with 'swan generate traffic NETWORK'.");
        }
    }

    /// <summary>The scenario's trials, or else the usual number, lowered in proportion where there are more flows than is usual.</summary>
    public int Trials(int usual, int usualFlows = 400) =>
        _scenario.Trials ?? Math.Clamp(usual * usualFlows / _mean.Length, FewestTrials, usual);

    public Flow[] FlowsOf(int interval) => Scaled(Flow.Aggregate(_scenario.Intervals[interval].Demands), FullScale);

    /// <summary>The shortest paths of every flow of the series.</summary>
    public PathSet Paths(int count) =>
        _paths.GetOrAdd(count, _ => new(() => _planner.FindPaths(View, _mean, new() { Paths = count }, _cancellationToken))).Value;

    public Plan Allocate(IReadOnlyList<Flow> flows, PlanningOptions options, Plan? previous = null) => _planner.Allocate(
        _planner.FindPaths(View, flows, options, Paths(options.Paths), _cancellationToken),
        options,
        new() { Previous = previous },
        _cancellationToken);

    /// <summary>The plan of the interval before this one, and this one's, which starts from it as the controller's does.</summary>
    public (Plan From, Plan To) Change(int interval, PlanningOptions options)
    {
        var from = Allocate(FlowsOf(interval - 1), options);
        return (from, Allocate(FlowsOf(interval), options, from));
    }

    public static double CarriedMbps(Plan plan) => plan.Flows.Sum(planned => planned.RateMbps);

    private static Flow[] Scaled(IEnumerable<Flow> flows, double scale) =>
        [.. flows.Select(flow => flow with { DemandMbps = flow.DemandMbps * scale, PeakMbps = flow.PeakMbps * scale })];

    private double FindFullScale()
    {
        var options = _scenario.Planning with { Scratch = 0, Rules = AmpleRules, Bursts = null };
        var paths = Paths(options.Paths);
        var askedMbps = _mean.Where((_, flow) => paths.RoutesByPart(flow).All(routes => routes.Length > 0)).Sum(flow => flow.DemandMbps);
        if (askedMbps == 0)
        {
            throw new ScenarioException("There is no demand between sites that a path joins; give demands with rates above 0, or make "
                + "some with 'swan generate traffic NETWORK'.");
        }

        // All demand together fits the thinnest wire at the one end, and is more than all wires at the other.
        var capacitiesMbps = _scenario.Network.Wires.Select(wire => wire.CapacityMbps).Where(mbps => mbps > 0).ToList();
        var (fits, overflows) = (capacitiesMbps.Min() / askedMbps, capacitiesMbps.Sum() / askedMbps / Admissible);
        while (overflows > fits * ScalePrecision)
        {
            var scale = Math.Sqrt(fits * overflows);
            var isCarried = CarriedMbps(Allocate(Scaled(_mean, scale), options)) >= Admissible * askedMbps * scale;
            (fits, overflows) = isCarried ? (scale, overflows) : (fits, scale);
        }

        return fits;
    }
}
