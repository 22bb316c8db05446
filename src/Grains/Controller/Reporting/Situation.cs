using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Analysis;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Reporting;

/// <summary>
/// The plan in force with each service's part of it. It never changes, so any thread may read it, and it works nothing out until asked.
/// </summary>
internal sealed class Situation
{
    private readonly SiteView _sites;
    private readonly Baseline? _planned;
    private readonly TrafficView _traffic;
    private readonly Lazy<ImmutableArray<LinkLoad>> _links;
    private readonly Lazy<Dictionary<FlowKey, FlowShortfall>> _shortfalls;
    private readonly Lazy<ImmutableArray<ServiceTraffic>> _services;

    /// <param name="sites">The view whose links the plan names.</param>
    /// <param name="planned">What the round allocated on. Null for a plan that was read from the tables during a pause.</param>
    /// <param name="plan">The flows of <paramref name="planned"/> in order, and then those that could not move.</param>
    /// <param name="traffic">With the rates in force as its ceilings.</param>
    public Situation(long round, Network network, SiteView sites, Baseline? planned, Plan plan, TrafficView traffic)
    {
        (Round, Network, _sites, _planned, Plan, _traffic) = (round, network, sites, planned, plan, traffic);
        (_links, _shortfalls, _services) = (new(AddUpLinks), new(Explain), new(AddUpServices));
    }

    public long Round { get; }

    public Network Network { get; }

    public Plan Plan { get; }

    public ClassRates DemandMbps =>
        Plan.Flows.Aggregate(default(ClassRates), (sum, planned) => sum.Plus(planned.Flow.Class, planned.Flow.DemandMbps));

    public ClassRates CarriedMbps => ClassRates.CarriedBy(Plan.Flows);

    public ImmutableArray<LinkLoad> Links => _links.Value;

    public ImmutableArray<Share> Shares => _traffic.Shares;

    public static bool IsShort(double demandMbps, double rateMbps) => rateMbps < (1 - 1e-3) * demandMbps;

    /// <summary>The same tunnels at the rates of a top-up.</summary>
    public Situation At(Plan plan, TrafficView traffic) => new(Round, Network, _sites, _planned, plan, traffic);

    public TrafficReport Report() => new(Round, DemandMbps, CarriedMbps, Links, _services.Value);

    public Share? ShareOf(string service, FlowKey flow) =>
        _traffic.SharesOf(flow).FirstOrDefault(share => share.Broker?.Service == service);

    /// <summary>Why a flow, or a service's part of it, is short.</summary>
    public string Why(FlowKey flow) =>
        _planned is null ? "The controller is paused, so it gets no more than it had, and no way round a failure."
        : _shortfalls.Value.TryGetValue(flow, out var shortfall) ? ShortfallText.Of(shortfall)
        : "It was asked for after the last round.";

    /// <summary>A link between sites spreads its load evenly over its wires.</summary>
    private ImmutableArray<LinkLoad> AddUpLinks()
    {
        var byLink = (from planned in Plan.Flows
                      from tunnel in planned.Tunnels
                      where tunnel.RateMbps > 0
                      from link in tunnel.Route.Links
                      select (Link: link, planned.Flow.Class, tunnel.RateMbps))
            .AggregateBy(hop => hop.Link, default(ClassRates), (sum, hop) => sum.Plus(hop.Class, hop.RateMbps));
        var byWire = (from link in byLink
                      let spread = _sites.Spread(new Route([link.Key]))
                      from wire in spread.SelectMany(route => route.Links)
                      from trafficClass in TrafficClasses.ByPriority
                      select (Wire: wire, Class: trafficClass, Mbps: link.Value[trafficClass] / spread.Length))
            .AggregateBy(part => part.Wire, default(ClassRates), (sum, part) => sum.Plus(part.Class, part.Mbps)).ToDictionary();
        return [.. Network.Wires.Where(wire => byWire.ContainsKey(wire.Name))
            .Select(wire => new LinkLoad(wire.Name, wire.CapacityMbps, byWire[wire.Name]))];
    }

    private Dictionary<FlowKey, FlowShortfall> Explain()
    {
        var movable = _planned!.Paths.Flows.Length;
        var baseline = _planned with { Plan = _planned.Plan with { Flows = Plan.Flows[..movable], Bursts = Plan.Bursts } };
        return new Explainer { Threads = 1 }.Explain(baseline, trials: 0, CancellationToken.None).Shortfalls
            .Concat(Plan.Flows[movable..].Select(pinned => new FlowShortfall(pinned, ShortfallCause.Other)))
            .ToDictionary(shortfall => shortfall.Planned.Flow.Key);
    }

    private ImmutableArray<ServiceTraffic> AddUpServices() =>
    [
        .. from share in _traffic.Shares
           where share.DemandMbps > 0 || share.CeilingMbps > 0
           group share by (share.Broker?.Service, share.Flow.Class) into shares
           let wanting = shares.Where(share => IsShort(share.DemandMbps, share.CeilingMbps)).ToList()
           let worst = wanting.MaxBy(share => share.DemandMbps - share.CeilingMbps)
           let service = new ServiceTraffic(
               shares.Key.Service,
               shares.Key.Class,
               shares.Sum(share => share.DemandMbps),
               shares.Sum(share => share.CeilingMbps),
               shares.Count(),
               wanting.Count,
               worst is null ? null : $"From {worst.Flow.Source} to {worst.Flow.Destination}: {Why(worst.Flow)}")
           orderby wanting.Sum(share => share.DemandMbps - share.CeilingMbps) descending, service.Name
           select service,
    ];
}
