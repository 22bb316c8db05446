using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Tests.Updates.Replay;

internal enum Breach
{
    Overload,
    MissingRule,
    FullTable,
}

/// <summary>What switches and hosts are really doing. It knows nothing of doubt, and counts everything afresh after each change.</summary>
internal sealed class SwitchModel
{
    private readonly ScheduleRequest _request;
    private readonly HashSet<(string Switch, Route Route)> _rules;
    private readonly OrderedDictionary<string, PlannedFlow> _flows = [];
    private readonly Dictionary<string, int> _sizes;
    private readonly Dictionary<string, double> _capacities;
    private readonly Dictionary<(string Link, bool Protected), double> _startMbps;

    public SwitchModel(ScheduleRequest request)
    {
        _request = request;
        _rules = RulesOf(request.From.Flows);
        _capacities = request.To.Links.ToDictionary(link => link.Name, link => link.CapacityMbps);
        foreach (var planned in request.From.Flows)
        {
            _flows[planned.Flow.Name] = planned with { Tunnels = Shares(planned.Flow, planned.Tunnels) };
        }

        var taken = Entries();
        _sizes = request.FreeEntries.ToDictionary(free => free.Key, free => free.Value + taken.GetValueOrDefault(free.Key));
        _startMbps = Loads();
    }

    public HashSet<Breach> Breaches { get; } = [];

    public static HashSet<(string Switch, Route Route)> RulesOf(IEnumerable<PlannedFlow> flows) =>
        [.. flows.SelectMany(planned => planned.Tunnels).SelectMany(tunnel => RulesOf(tunnel.Route))];

    public static Dictionary<string, int> Entries(
        HashSet<(string Switch, Route Route)> rules, IEnumerable<PlannedFlow> flows, RuleCosts costs)
    {
        var starts = rules.Select(rule => rule.Route).Distinct().Select(route => route.Links[0].Split('>')[0]);
        var entering = flows.Where(planned => !planned.Tunnels.IsEmpty).Select(planned => planned.Flow).DistinctBy(flow => flow.Name);
        return rules.Select(rule => (Node: rule.Switch, Cost: costs.PerLabel))
            .Concat(starts.Select(start => (Node: start, Cost: costs.PerTunnelStart)))
            .Concat(entering.Select(flow => (Node: flow.Source, Cost: costs.PerFlow(flow.Destination))))
            .AggregateBy(entry => entry.Node, 0, (sum, entry) => sum + entry.Cost).ToDictionary();
    }

    /// <summary>The split that a switch makes of these rates, as shares of 1.</summary>
    public ImmutableArray<Tunnel> Shares(Flow flow, ImmutableArray<Tunnel> tunnels)
    {
        double[] weights = _request.WholeWeights
            ? [.. SplitRounding.Weights(tunnels, _request.PartsOf(flow)).Select(weight => (double)weight)]
            : [.. tunnels.Select(tunnel => tunnels.Any(other => other.RateMbps > 0) ? tunnel.RateMbps : 1)];
        return [.. tunnels.Select((tunnel, index) => tunnel with { RateMbps = weights[index] / weights.Sum() })];
    }

    public double RateMbps(Flow flow) => Held(flow).RateMbps;

    public void Apply(Operation operation)
    {
        switch (operation)
        {
            case AddRule add:
                _rules.Add((add.Switch, add.Route));
                break;
            case RemoveRule remove:
                _rules.Remove((remove.Switch, remove.Route));
                break;
            case SetSplit split:
                _flows[split.Flow.Name] = Held(split.Flow) with { Tunnels = Shares(split.Flow, split.Tunnels) };
                break;
            case SetRate rate:
                _flows[rate.Flow.Name] = Held(rate.Flow) with { RateMbps = rate.RateMbps };
                break;
        }

        Note(Breach.FullTable, _sizes.Count > 0 && Entries().Any(at => at.Value > _sizes.GetValueOrDefault(at.Key, int.MaxValue)));
        Note(Breach.MissingRule, _flows.Values.Any(held => held.RateMbps > 1e-6 && (held.Tunnels.IsEmpty || !held.Tunnels.All(IsWhole))));
        Note(Breach.Overload, operation is SetSplit or SetRate && Loads().Any(load => load.Value > AllowedMbps(load.Key) * (1 + 1e-5)));

        bool IsWhole(Tunnel tunnel) => tunnel.RateMbps == 0 || RulesOf(tunnel.Route).All(_rules.Contains);
    }

    /// <summary>What a controller asks for after a stop: it reads the tables, and clears away the rules that no flow uses.</summary>
    public ScheduleRequest Replan()
    {
        foreach (var held in _flows.Values.ToList())
        {
            _flows[held.Flow.Name] = held with { Tunnels = held.Tunnels.RemoveAll(tunnel => tunnel.RateMbps == 0) };
        }

        _rules.IntersectWith(RulesOf(_flows.Values));
        var taken = Entries();
        var flows = _flows.Values.Where(held => !held.Tunnels.IsEmpty).Select(held => (held with { RateMbps = 1 }).At(held.RateMbps));
        return _request with
        {
            From = _request.From with { Flows = [.. flows] },
            FreeEntries = _sizes.ToDictionary(size => size.Key, size => size.Value - taken.GetValueOrDefault(size.Key)),
            HeldMbps = ImmutableDictionary<string, double>.Empty,
        };
    }

    /// <summary>How the network differs from the new plan, or null if it does not.</summary>
    public string? Shortfall()
    {
        var gone = _flows.Values.ExceptBy(_request.To.Flows.Select(planned => planned.Flow.Name), held => held.Flow.Name);
        var wrong = _request.To.Flows.Concat(gone.Select(held => new PlannedFlow(held.Flow, 0, [])))
            .FirstOrDefault(planned => !Has(planned));
        return wrong is not null ? $"flow {wrong.Flow.Name} is not as planned"
            : !_rules.IsSubsetOf(RulesOf(_request.To.Flows)) ? "an old rule is left"
            : null;

        bool Has(PlannedFlow planned) => Held(planned.Flow) is var held
            && Math.Abs(held.RateMbps - planned.RateMbps) < 1e-4
            && held.Tunnels.IsEmpty == planned.Tunnels.IsEmpty
            && planned.Tunnels.All(tunnel => 1e-4 > Math.Abs(
                tunnel.RateMbps - (held.RateMbps * held.Tunnels.Where(own => own.Route.Equals(tunnel.Route)).Sum(own => own.RateMbps))));
    }

    private static IEnumerable<(string, Route)> RulesOf(Route route) =>
        route.Links.Select(link => (link[(link.IndexOf('>') + 1)..], route));

    private PlannedFlow Held(Flow flow) => _flows.GetValueOrDefault(flow.Name) ?? new(flow, 0, []);

    private void Note(Breach breach, bool happened) => Breaches.UnionWith(happened ? [breach] : []);

    private Dictionary<string, int> Entries() => Entries(_rules, _flows.Values, _request.Costs);

    private double AllowedMbps((string Link, bool Protected) load) => Math.Max(
        _capacities.GetValueOrDefault(load.Link) / (load.Protected ? 1 : 1 - _request.Scratch), _startMbps.GetValueOrDefault(load));

    private Dictionary<(string Link, bool Protected), double> Loads()
    {
        var loads = new Dictionary<(string, bool), double>();
        foreach (var (flow, rateMbps, tunnels) in _flows.Values)
        {
            foreach (var (route, share) in tunnels)
            {
                foreach (var link in route.Links)
                {
                    loads[(link, false)] = loads.GetValueOrDefault((link, false)) + (rateMbps * share);
                    loads[(link, true)] =
                        loads.GetValueOrDefault((link, true)) + (flow.Class == TrafficClass.Background ? 0 : rateMbps * share);
                }
            }
        }

        return loads;
    }
}
