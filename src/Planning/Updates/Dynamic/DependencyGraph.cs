using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>The flows, rules and resources of one update, linked to each other (Dionysus 5).</summary>
internal sealed class DependencyGraph
{
    /// <summary>A change of rate by less than this share is not worth a word to the hosts.</summary>
    private const double RateNoise = 1e-12;

    private readonly ScheduleRequest _request;
    private readonly LinkGauges _gauges;
    private readonly LimitedTables _tables;
    private readonly Dictionary<Route, RuleSet> _tunnels = [];

    /// <exception cref="ArgumentException">A plan is malformed, or the new plan does not fit the links or the tables.</exception>
    public DependencyGraph(ScheduleRequest request, Agenda agenda)
    {
        (_request, _gauges, _tables) = (request, new(request), new(request));
        var before = ByName(request.From);
        foreach (var (name, after) in ByName(request.To))
        {
            before.TryGetValue(name, out var old);
            AddFlow(old ?? new(after.Flow, 0, []), after);
        }

        foreach (var old in before.Values.ExceptBy(Flows.Select(flow => flow.Flow.Name), old => old.Flow.Name).ToList())
        {
            AddFlow(old, new(old.Flow, 0, []));
        }

        Flows.ForEach(Connect);
        Flows.ForEach(flow => flow.Count(agenda));
        _gauges.SetLimits(Flows);
        LimitedTables.Expect(Flows, Rules);
        Resources = [.. _gauges.All, .. _tables.All];
    }

    public List<Mover> Flows { get; } = [];

    /// <summary>All but the versions of WCMP weights, which come and go with the moves.</summary>
    public List<RuleSet> Rules { get; } = [];

    public Resource[] Resources { get; }

    private static OrderedDictionary<string, PlannedFlow> ByName(Plan plan)
    {
        var flows = new OrderedDictionary<string, PlannedFlow>(plan.Flows.Length);
        foreach (var planned in plan.Flows)
        {
            if (!flows.TryAdd(planned.Flow.Name, planned))
            {
                throw new ArgumentException($"Flow {planned.Flow.Name} is listed twice in one plan.");
            }

            if (!IsRate(planned.RateMbps) || !planned.Tunnels.All(tunnel => IsRate(tunnel.RateMbps)))
            {
                throw new ArgumentException($"Flow {planned.Flow.Name} has a rate that is negative or not finite.");
            }
        }

        return flows;

        static bool IsRate(double rateMbps) => rateMbps is >= 0 and < double.PositiveInfinity;
    }

    private static void Enlist(List<Mover> flows, Mover flow)
    {
        if (flows.Count == 0 || flows[^1] != flow)
        {
            flows.Add(flow);
        }
    }

    private static void Connect(Mover flow)
    {
        foreach (var leg in flow.Legs)
        {
            foreach (var gauge in leg.Gauges)
            {
                Enlist(gauge.Users, flow);
                if (leg.Share > leg.Target)
                {
                    Enlist(gauge.Leavers, flow);
                }
            }

            foreach (var rules in leg.Rules.Where(rules => rules.IsWanted ? leg.Target > 0 : leg.Share > 0))
            {
                Enlist(rules.IsWanted ? rules.Takers : rules.Holders, flow);
            }
        }

        foreach (var table in flow.HasFinalSplit ? [] : flow.TablesLeft())
        {
            Enlist(table.Leavers, flow);
        }
    }

    private void AddFlow(PlannedFlow before, PlannedFlow after)
    {
        var (flow, oldMbps) = (after.Flow, before.RateMbps);
        var finalMbps = after.Tunnels.IsEmpty ? 0 : Math.Abs(after.RateMbps - oldMbps) <= RateNoise * oldMbps ? oldMbps : after.RateMbps;
        var isCutOff = _request.CutOff.Contains(flow.Name);
        Leg[] legs = [.. after.Tunnels.Concat(before.Tunnels).Select(tunnel => tunnel.Route).Distinct()
            .Select(route => new Leg(route, _gauges.Of(isCutOff ? Occupied(route, after) : route, flow)))];
        int? parts = _request.WholeWeights ? _request.PartsOf(flow) : null;
        var mover = new Mover(Flows.Count, flow, legs)
        {
            RateMbps = oldMbps,
            NextMbps = oldMbps,
            HeldMbps = Math.Clamp(_request.HeldMbps.GetValueOrDefault(flow.Name, oldMbps), 0, Math.Min(oldMbps, finalMbps)),
            FinalMbps = finalMbps,
            Entry = _tables.At(flow.Source, _request.Costs.Of(flow.Key)),
            HasIngressRule = !before.Tunnels.IsEmpty,
            HasFinalSplit = Shares.Read(before.Tunnels, after.Tunnels, legs, parts, _request.Broken.Contains(flow.Name)),
            CanMoveInParts = flow.Splittable && !before.Tunnels.IsEmpty && Shares.AreWhole(legs, parts) && !isCutOff,
            Parts = parts,
            Vanishes = after.Tunnels.IsEmpty,
            IsStranded = before.Tunnels.Any(IsCut),
        };
        Flows.Add(mover);
        if (_request.Forwarding == Forwarding.Wcmp)
        {
            mover.Hops = new(mover, _gauges.Links, _tables);
            Rules.AddRange(mover.Hops.Plain);
            return;
        }

        Array.ForEach(legs, leg => leg.Rules = [TunnelOf(leg.Route, flow)]);
        foreach (var tunnel in before.Tunnels)
        {
            _tunnels[tunnel.Route].State = RuleState.Installed;
        }

        foreach (var tunnel in after.Tunnels)
        {
            _tunnels[tunnel.Route].IsWanted = true;
        }
    }

    /// <summary>
    /// The links on which a tunnel of a flow that is cut off takes room. An old one carries nothing, and keeps its room only in case its
    /// link returns. It gives up what could hold up the flow's own move, or could be freed only by slowing interactive traffic.
    /// </summary>
    private Route Occupied(Route route, PlannedFlow after) => _gauges.Links[route.Links[0]].CapacityMbps > 0 ? route
        : after.Flow.Class == TrafficClass.Interactive ? new([route.Links[0]])
        : new([route.Links[0], .. route.Links[1..].Except(after.Tunnels.SelectMany(tunnel => tunnel.Route.Links))]);

    private bool IsCut(Tunnel tunnel) => tunnel.RateMbps > 0 && tunnel.Route.Links.Any(link => _gauges.Links[link].CapacityMbps == 0);

    private RuleSet TunnelOf(Route route, Flow flow)
    {
        if (!_tunnels.TryGetValue(route, out var rules))
        {
            string[] switches = [.. route.Links.Select(link => _gauges.Links[link].To)];
            var entries = _tables.ForRules(switches);
            _tunnels[route] = rules = new(route, switches, at => new AddRule(at, route), at => new RemoveRule(at, route))
            {
                Entries = _tables.At(flow.Source, _request.Costs.PerTunnelStart) is { } start ? [start, .. entries] : entries,
            };
            Rules.Add(rules);
        }

        return rules;
    }
}
