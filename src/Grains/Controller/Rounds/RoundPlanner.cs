using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>Works out one round from what the network is doing and who wants what. It sends nothing.</summary>
internal sealed class RoundPlanner
{
    private const double NotableLoss = 0.05;

    private readonly NetworkView _view;
    private readonly TrafficView _traffic;
    private readonly Policy _policy;
    private readonly Closure _closure;
    private readonly PlanningOptions _options;
    private readonly PinnedTraffic _pinned;
    private readonly SiteView _sites;
    private readonly TableUse _tables;
    private readonly SafetyLimits _limits;

    public RoundPlanner(NetworkView view, TrafficView traffic, Policy policy, Closure closure)
    {
        (_view, _traffic, _policy, _closure, _options) = (view, traffic, policy, closure, policy.ForPlanning());
        _pinned = new PinnedTraffic(view, traffic, closure);
        _sites = _pinned.Remaining;
        _tables = new TableUse(view, _pinned);
        _limits = new SafetyLimits
        {
            Scratch = policy.Scratch,
            SiteOf = name => view.Network.SiteOf(name).Name,
            RulesOf = view.Network.Switches.Any(device => device.Rules is not null) ? name => view.Network.FindSwitch(name)!.Rules : null,
            Costs = _tables.Costs,
            Installed = _tables.Entries,
        };
    }

    /// <summary>What the last round allocated, if it finished.</summary>
    public Plan? Previous { get; init; }

    /// <summary>This controller has not changed a split yet.</summary>
    public bool HasInheritedSplits { get; init; }

    /// <summary>The paths of the last round, which planning replaces with this round's.</summary>
    public PathSet? Paths { get; set; }

    /// <summary>How long allocation may take before it is hurried.</summary>
    public TimeSpan Budget { get; init; } = Timeout.InfiniteTimeSpan;

    /// <exception cref="RoundFailedException">There is no safe update, or the verifier refuses the plan.</exception>
    public RoundPlan Plan(Planner planner, TimeProvider time, CancellationToken cancellationToken)
    {
        var flows = _traffic.Flows(_view.Network);
        var (allocated, isInterim) = Allocate(planner, [.. flows.Where(flow => !_pinned.Pins(flow.Key))], time, cancellationToken);
        if (allocated.Bursts is not null)
        {
            RoundFailedException.ThrowIfRefused(PlanVerifier.Check(allocated, new() { Scratch = _policy.Scratch }), "burst routes");
        }

        var fresh = Aim(allocated);
        var kept = isInterim || fresh.IsHeldBack ? null : AsInstalled(fresh.Plan);
        var target = kept ?? fresh;
        var (plan, ends, final) = (target.Plan, EndsOf(target), target.FinalMbps);
        var steady = PlanVerifier.Check(ends.To, _limits);
        RoundFailedException.ThrowIfRefused(steady, "plan");
        var inSteps = _policy.Method == Policy.Dynamic ? null : new StagedRound(ends, _policy, _limits, cancellationToken);
        var update = inSteps?.Plan(_view.FreeEntries())
            ?? new DynamicRound(ends, _limits with { MaxLoad = _policy.Bound() }, _view.FreeEntries()).Plan();

        var inForce = BurstRoutes.Restated(_pinned.AddTo(plan, flows));
        return new RoundPlan(inForce, final, update, new RuleBook(_view, ends.To, Rises(final)), steady.PeakLoad)
        {
            Allocated = new(Paths!, _options, allocated) { Costs = _tables.Costs },
            Closure = _closure,
            Pinned = _pinned,
            IsInterim = isInterim,
            IsHeldBack = fresh.IsHeldBack,
            KeepsSplits = kept is not null,
        };
    }

    /// <summary>The plan on today's splits, if they are as good and may stay.</summary>
    private Target? AsInstalled(Plan plan)
    {
        var ratesMbps = plan.Flows.ToDictionary(planned => planned.Flow.Key, planned => planned.RateMbps);
        var installed = _tables.Read(plan.Flows.Select(planned => planned.Flow), ratesMbps)
            .Where(held => held.Tunnels.All(tunnel => _sites.Spread(tunnel.Route).All(_view.CanUse)));
        return Deadband.Keep(plan, installed, _policy.Scratch, HasInheritedSplits) is { } kept && _tables.HasRoomFor(kept)
            && Aim(kept, _tables.Parts) is var target && PlanVerifier.Check(target.Parts, _limits).IsSafe
            ? target
            : null;
    }

    /// <summary>Rounds the splits at each switch, and trims the flows that would then overload a wire.</summary>
    /// <param name="held">The parts whose installed splits are to stay.</param>
    private Target Aim(Plan plan, IEnumerable<PlannedFlow>? held = null)
    {
        var parts = new SwitchParts(_view, _sites);
        var rounding = new PlanRounding { Scratch = _policy.Scratch, PartsOf = parts.Buckets.PartsOf, TiedBy = parts.SiteKey };
        var rounded = rounding.Round(HeldSplits.Restore(_sites.Spread(BurstRoutes.Normal(plan, _sites)), held ?? [], rounding.PartsOf));
        rounded = Handover.Limit(rounded with { Links = _pinned.Wires }, _view, _closure.Leaving, _policy.Scratch);
        var to = LingeringBursts.Limit(rounded, _view, _traffic, _policy.Scratch);
        var rates = plan.Flows.ToDictionary(planned => planned.Flow.Key, planned => planned.RateMbps);
        parts.Limit(rates, to.Flows.Select(planned => (planned.Flow, planned.RateMbps)));
        var final = _traffic.Divide(rates.Concat(_pinned.RatesMbps).ToDictionary(), [.. _traffic.Shares.Select(PinnedOrDemand)]);
        var trimmed = plan with { Flows = [.. plan.Flows.Select(planned => planned.At(rates[planned.Flow.Key]))] };
        return new(trimmed, to, final)
        {
            IsHeldBack = to.Flows.Zip(rounded.Flows).Any(row => row.First.RateMbps < row.Second.RateMbps * (1 - NotableLoss)),
        };
    }

    private UpdateEnds EndsOf(Target target) => new(_view, _traffic, _pinned, target.Parts, target.FinalMbps, _policy.Scratch);

    /// <summary>By flow, how much its services gain between them.</summary>
    private Dictionary<FlowKey, double> Rises(double[] finalMbps) =>
        _traffic.ByFlow([.. _traffic.Shares.Zip(finalMbps, (share, rateMbps) => Math.Max(0, rateMbps - share.CeilingMbps))]);

    private double PinnedOrDemand(Share share) =>
        _pinned.Pins(share.Flow) ? share.SendingMbps : share.DemandMbps;

    private (Plan Plan, bool IsInterim) Allocate(
        Planner planner, ImmutableArray<Flow> flows, TimeProvider time, CancellationToken cancellationToken)
    {
        var started = time.GetTimestamp();
        var paths = Paths = planner.FindPaths(_sites, flows, _options, Paths, cancellationToken);
        var found = time.GetTimestamp();
        using var hurry = new CancellationTokenSource(Budget, time);
        var request = new AllocationRequest
        {
            Previous = StartingPlan(flows),
            IsForbidden = Unusable(),
            Costs = _tables.Costs,
            Hurry = hurry.Token,
        };
        var plan = planner.Allocate(paths, _options, request, cancellationToken);
        var isInterim = !_tables.HasRoomFor(plan) && !(_policy.Method == Policy.Dynamic
            && new DynamicRound(EndsOf(Aim(plan)), _limits, _view.FreeEntries()).FitsTables(cancellationToken));
        if (isInterim)
        {
            plan = planner.Allocate(paths, _options, request with { Installed = _tables.Installed() }, cancellationToken);
        }

        var timing = new PlanTiming(time.GetElapsedTime(started, found).TotalSeconds, time.GetElapsedTime(found).TotalSeconds);
        return (plan with { Timing = timing }, isInterim);
    }

    /// <summary>Tells the routes that need a new rule at a switch that is out of reach. Null if all switches answer.</summary>
    private Func<Route, bool>? Unusable()
    {
        if (_view.Reports.Values.All(report => report.IsReachable))
        {
            return null;
        }

        // Spreading a route is slow, and most come nowhere near such a switch.
        var doubtful = _sites.Links.Where(link => link.CapacityMbps > 0).Select(link => link.Name)
            .Where(link => !_sites.Spread(new Route([link])).All(_view.CanLay)).ToHashSet();
        return route => route.Links.Any(doubtful.Contains) && !_sites.Spread(route).All(_view.CanUse);
    }

    /// <summary>The last plan, and what the tables hold for the flows that it does not list.</summary>
    private Plan? StartingPlan(ImmutableArray<Flow> flows)
    {
        var last = Previous ?? new(_sites.Links, []);
        var unlisted = flows.ExceptBy(last.Flows.Select(planned => planned.Flow.Key), flow => flow.Key);
        var sending = _traffic.ByFlow([.. _traffic.Shares.Select(share => share.SendingMbps)]);
        return last.Flows.AddRange(_tables.Read(unlisted, sending)) is [_, ..] known ? last with { Flows = known } : null;
    }

    /// <param name="Plan">Between sites, at the trimmed rates.</param>
    /// <param name="Parts">The same between switches, with rounded splits.</param>
    private sealed record Target(Plan Plan, Plan Parts, double[] FinalMbps)
    {
        public bool IsHeldBack { get; init; }
    }
}
