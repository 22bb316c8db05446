using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Sites;
using SwanOrleans.Planning.Splits;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>Works out one round from what the network is doing and who wants what. It sends nothing.</summary>
internal sealed class RoundPlanner
{
    private readonly NetworkView _view;
    private readonly TrafficView _traffic;
    private readonly PlanningOptions _options;
    private readonly PinnedTraffic _pinned;
    private readonly SiteView _sites;
    private readonly TableUse _tables;
    private readonly SafetyLimits _limits;

    public RoundPlanner(NetworkView view, TrafficView traffic, PlanningOptions options)
    {
        (_view, _traffic, _options) = (view, traffic, options);
        _pinned = new PinnedTraffic(view, traffic);
        _sites = _pinned.Remaining;
        _tables = new TableUse(view, _pinned);
        _limits = new SafetyLimits
        {
            Scratch = options.Scratch,
            SiteOf = name => view.Network.SiteOf(name).Name,
            RulesOf = view.Network.Switches.Any(device => device.Rules is not null) ? name => view.Network.FindSwitch(name)!.Rules : null,
            Costs = _tables.Costs,
            Installed = _tables.Entries,
        };
    }

    /// <summary>What the last round allocated, if it finished.</summary>
    public Plan? Previous { get; init; }

    /// <summary>The paths of the last round, which planning replaces with this round's.</summary>
    public PathSet? Paths { get; set; }

    /// <summary>How long allocation may take before it is hurried.</summary>
    public TimeSpan Budget { get; init; } = Timeout.InfiniteTimeSpan;

    /// <exception cref="RoundFailedException">There is no safe update, or the verifier refuses the plan.</exception>
    public RoundPlan Plan(Planner planner, TimeProvider time, CancellationToken cancellationToken)
    {
        var flows = _traffic.Flows(_view.Network);
        var (plan, isInterim) = Allocate(planner, [.. flows.Where(flow => !_pinned.Pins(flow.Key))], time, cancellationToken);

        // Trim each flow to the rate at which its rounded split loads no tunnel more than was planned.
        var spread = _sites.Spread(plan);
        var rates = plan.Flows.ToDictionary(planned => planned.Flow.Key, planned => planned.RateMbps);
        Limit(rates, spread.Flows.Select(planned => (planned.Flow, SplitRounding.SafeRateMbps(planned.Tunnels))));
        var to = spread with { Flows = [.. spread.Flows.Select(planned => Rounded(planned, rates))] };
        var steady = Require(PlanVerifier.Check(to, _limits), "plan");
        var final = _traffic.Divide(rates.Concat(_pinned.RatesMbps).ToDictionary(), [.. _traffic.Shares.Select(PinnedOrDemand)]);

        double[] unraised = [.. _traffic.Shares.Zip(final, (share, rateMbps) => Math.Min(share.CeilingMbps, rateMbps))];
        var held = _traffic.ByFlow(unraised);
        var (from, update) = PlanUpdate(held, to, cancellationToken);
        var moving = Require(UpdateVerifier.Check(from, to, update, _limits), "update");

        var trimmed = plan with { Flows = [.. plan.Flows.Select(planned => planned.At(rates[planned.Flow.Key]))] };
        return new RoundPlan(
            _pinned.AddTo(trimmed, flows),
            _traffic.Divide(held, unraised),
            final,
            new StagedSchedule(from, to, update),
            new RuleBook(_view, to),
            update.Steps,
            Math.Max(steady.PeakLoad, moving.PeakLoad))
        {
            Allocated = plan,
            IsInterim = isInterim,
        };
    }

    private static Verdict Require(Verdict verdict, string subject) =>
        verdict.IsSafe ? verdict : throw new RoundFailedException($"The verifier refused the {subject}: {verdict.Faults[0]}");

    private double PinnedOrDemand(Share share) =>
        _pinned.Pins(share.Flow) ? Math.Min(share.CeilingMbps, share.DemandMbps) : share.DemandMbps;

    private (Plan Plan, bool IsInterim) Allocate(
        Planner planner, ImmutableArray<Flow> flows, TimeProvider time, CancellationToken cancellationToken)
    {
        var started = time.GetTimestamp();
        var paths = Paths = planner.FindPaths(_sites, flows, _options, Paths, cancellationToken);
        var found = time.GetTimestamp();
        var allAnswer = _view.Reports.Values.All(report => report.IsReachable);
        using var hurry = new CancellationTokenSource(Budget, time);
        var request = new AllocationRequest
        {
            Previous = StartingPlan(flows),
            IsForbidden = allAnswer ? null : route => !_sites.Spread(route).All(_view.CanUse),
            Costs = _tables.Costs,
            Hurry = hurry.Token,
        };
        var plan = planner.Allocate(paths, _options, request, cancellationToken);
        var isInterim = !_tables.HasRoomFor(plan);
        if (isInterim)
        {
            plan = planner.Allocate(paths, _options, request with { Installed = _tables.Installed() }, cancellationToken);
        }

        var timing = new PlanTiming(time.GetElapsedTime(started, found).TotalSeconds, time.GetElapsedTime(found).TotalSeconds);
        return (plan with { Timing = timing }, isInterim);
    }

    /// <summary>The last plan, and what the tables hold for the flows that it does not list.</summary>
    private Plan? StartingPlan(ImmutableArray<Flow> flows)
    {
        var last = Previous ?? new(_sites.Links, []);
        var unlisted = flows.ExceptBy(last.Flows.Select(planned => planned.Flow.Key), flow => flow.Key);
        var sending = _traffic.ByFlow([.. _traffic.Shares.Select(share => Math.Min(share.CeilingMbps, share.DemandMbps))]);
        return last.Flows.AddRange(_tables.Read(unlisted, sending)) is [_, ..] known ? last with { Flows = known } : null;
    }

    /// <summary>Plans the way from the tables to the new plan, and lowers <paramref name="held"/> as far as that needs.</summary>
    private (Plan From, StagedUpdate Update) PlanUpdate(Dictionary<FlowKey, double> held, Plan to, CancellationToken cancellationToken)
    {
        var installed = _view.FlowsEntering(_sites).Where(flow => !_pinned.Pins(flow.Key)).ToDictionary();
        foreach (var key in held.Keys.Where(key => !_pinned.Pins(key) && installed.GetValueOrDefault(key)?.AreWhole != true))
        {
            held[key] = 0;
        }

        Plan AtHeldRates() => new(to.Links, [.. installed.SelectMany(flow => flow.Value.At(held.GetValueOrDefault(flow.Key)))]);

        var from = AtHeldRates();
        Limit(held, from.Flows.Select(planned => planned.Flow).Zip(Headroom.RatesMbps(from, _options.Scratch)));
        var outcome = UpdatePlanner.Plan(AtHeldRates(), to, new UpdateOptions { Scratch = _options.Scratch }, cancellationToken);
        var update = outcome.Update as StagedUpdate ?? throw new RoundFailedException(outcome.Refusal!);

        var flows = from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.Flow);
        Limit(held, RoundedUpdate.SafeRates(update).Select(safe => (flows[safe.Flow], safe.RateMbps)));
        from = AtHeldRates();
        return (from, RoundedUpdate.Of(update, from, to));
    }

    /// <summary>A site's traffic enters its switches in equal parts, so a limit at one switch limits them all.</summary>
    private void Limit(Dictionary<FlowKey, double> siteRatesMbps, IEnumerable<(Flow Flow, double RateMbps)> switchLimits)
    {
        foreach (var (flow, limitMbps) in switchLimits)
        {
            var key = _view.SiteKey(flow.Key);
            var mostMbps = limitMbps * _sites.IngressSwitches(key.Source).Length;

            // Arithmetic noise is not worth a word to the hosts.
            if (siteRatesMbps.GetValueOrDefault(key) > mostMbps * (1 + 1e-12))
            {
                siteRatesMbps[key] = mostMbps;
            }
        }
    }

    private PlannedFlow Rounded(PlannedFlow planned, Dictionary<FlowKey, double> siteRatesMbps)
    {
        var key = _view.SiteKey(planned.Flow.Key);
        var rateMbps = siteRatesMbps[key] / _sites.IngressSwitches(key.Source).Length;
        return planned with { RateMbps = rateMbps, Tunnels = SplitRounding.At(planned.Tunnels, rateMbps) };
    }
}
