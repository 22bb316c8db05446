using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Brokers;

/// <summary>
/// A broker's books. It keeps safety rule 3: the grants that hosts may be using never add up to more than the allocation,
/// or, while they come down to a lower one, than they did before.
/// </summary>
/// <param name="recovering">An earlier activation may have given grants that are still valid.</param>
/// <param name="firstGrantId">Chosen at random, so that an acknowledgement meant for an earlier activation means nothing here.</param>
internal sealed class GrantLedger(TimeSpan lifetime, bool recovering, long firstGrantId, TimeProvider time)
{
    /// <summary>Demand must pass what was reported by this factor before the controller is told.</summary>
    private const double NotableGrowth = 1.1;

    private readonly long _startedAt = time.GetTimestamp();
    private readonly Dictionary<LaneId, Lane> _lanes = [];
    private readonly Dictionary<string, HostAccount> _hosts = [];
    private long _nextGrantId = firstGrantId;
    private bool _recovering = recovering;
    private bool _hasAllocation;

    public bool IsEmpty => !_recovering && _lanes.Count == 0;

    public bool HasUnreportedLane => _lanes.Values.Any(lane => lane.ReportedMbps is null && lane.DemandMbps > 0);

    public bool HasGrownDemand =>
        _lanes.Values.Any(lane => lane.DemandMbps > lane.ReportedMbps * NotableGrowth && lane.DemandMbps > lane.AllocationMbps);

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    /// <summary>Whether the hosts' grants in a lane are known to fit its allocation.</summary>
    public bool IsSettled(LaneId laneId) => !_recovering && _lanes.GetValueOrDefault(laneId)?.IsSettled != false;

    public Grant Grant(string host, GrantRequest request, TrafficClass trafficClass)
    {
        if (!_hosts.TryGetValue(host, out var account))
        {
            _hosts[host] = account = new HostAccount(_nextGrantId);
        }

        var now = Now;
        var acknowledged = request.Acknowledge is { } known && known >= account.FirstGrantId && known <= account.LastGrantId ? known : 0;
        var id = account.LastGrantId = _nextGrantId++;
        (account.AskedAt, account.IsWaiting, account.Class) = (now, request.WaitSeconds > 0, trafficClass);

        // Interactive traffic needs no leave. A host that asks all the same is told to go ahead.
        var wanted = trafficClass == TrafficClass.Interactive ? [] : request.Demands.ToDictionary(
            demand => new LaneId(demand.Destination, trafficClass), demand => demand.RateMbps);
        foreach (var laneId in wanted.Keys.Where(laneId => !account.Claims.ContainsKey(laneId)))
        {
            account.Claims[laneId] = LaneOf(laneId).Join();
        }

        var holding = _recovering ? HeldIn(trafficClass, request) : null;
        foreach (var (laneId, claim) in account.Claims)
        {
            var lane = _lanes[laneId];
            lane.Release(claim, acknowledged, now);
            lane.SetDemand(claim, wanted.GetValueOrDefault(laneId));
            var rateMbps = holding is null ? lane.Offer(claim) : Math.Min(claim.DemandMbps, holding.GetValueOrDefault(laneId.Destination));
            lane.Issue(claim, id, rateMbps, now + lifetime);
            if (claim.OutstandingMbps == 0 && !wanted.ContainsKey(laneId))
            {
                lane.Leave(claim);
                account.Claims.Remove(laneId);
            }
        }

        var rates = trafficClass == TrafficClass.Interactive ? request.Demands : ImmutableArray.CreateRange(
            request.Demands, demand => demand with { RateMbps = account.Claims[new(demand.Destination, trafficClass)].GrantedMbps });
        return new Grant(rates, lifetime.TotalSeconds, trafficClass.Dscp(), id);
    }

    public void Allocate(ImmutableArray<LaneRate> rates)
    {
        _hasAllocation = true;
        var given = rates.ToDictionary(rate => rate.Lane, rate => rate.RateMbps);
        foreach (var laneId in given.Keys.Union(_lanes.Keys).ToList())
        {
            LaneOf(laneId).Allocate(given.GetValueOrDefault(laneId));
        }
    }

    /// <summary>Demand counts only in <paramref name="currentClass"/>: what is left in other lanes is on its way out.</summary>
    public BrokerReport Report(TrafficClass? currentClass)
    {
        Expire();
        var lanes = ImmutableArray.CreateBuilder<LaneReport>(_lanes.Count);
        foreach (var (laneId, lane) in _lanes)
        {
            lane.ReportedMbps = lane.DemandMbps;
            var ceilingMbps = lane.IsSettled ? lane.AllocationMbps : lane.OutstandingMbps;
            lanes.Add(new LaneReport(laneId, laneId.Class == currentClass ? lane.DemandMbps : 0, lane.AllocationMbps, ceilingMbps));
        }

        return new BrokerReport(lanes.MoveToImmutable(), _recovering ? TimeSpan.FromTicks(Math.Max(1, (lifetime - Now).Ticks)) : default);
    }

    /// <summary>Forgets grants that have run out and hosts that have fallen silent, and ends recovery when it is due.</summary>
    public void Expire()
    {
        var now = Now;
        foreach (var (host, account) in _hosts)
        {
            var silent = now - account.AskedAt >= lifetime;
            foreach (var (laneId, claim) in account.Claims)
            {
                claim.Release(0, now);
                if (silent)
                {
                    _lanes[laneId].Leave(claim);
                }
            }

            if (silent)
            {
                _hosts.Remove(host);
            }
        }

        var recovered = _recovering && now >= lifetime;
        _recovering &= !recovered;
        foreach (var (laneId, lane) in _lanes)
        {
            lane.Recount();
            if (recovered && !_hasAllocation)
            {
                // Safety rule 6: with no word from a controller, the service keeps what it had.
                lane.Allocate(lane.OutstandingMbps);
            }

            if (lane.IsUnused)
            {
                _lanes.Remove(laneId);
            }
        }
    }

    /// <summary>The waiting hosts that would now get another grant. Each is named once, until it asks again.</summary>
    public List<string> TakeHostsToWake(TrafficClass? currentClass)
    {
        List<string> hosts = [];
        foreach (var (host, account) in _hosts)
        {
            if (account.IsWaiting && !_recovering
                && (account.Class != currentClass
                    || account.Claims.Any(held => _lanes[held.Key].Offer(held.Value) != held.Value.GrantedMbps)))
            {
                account.IsWaiting = false;
                hosts.Add(host);
            }
        }

        return hosts;
    }

    private static Dictionary<string, double> HeldIn(TrafficClass trafficClass, GrantRequest request) =>
        request.Holding is { } rates && request.HoldingDscp == trafficClass.Dscp()
            ? rates.ToDictionary(held => held.Destination, held => held.RateMbps)
            : [];

    private Lane LaneOf(LaneId laneId) => _lanes.TryGetValue(laneId, out var lane) ? lane : _lanes[laneId] = new Lane();

    private sealed class HostAccount(long firstGrantId)
    {
        public long FirstGrantId { get; } = firstGrantId;

        public long LastGrantId { get; set; }

        public TimeSpan AskedAt { get; set; }

        public bool IsWaiting { get; set; }

        public TrafficClass Class { get; set; }

        public Dictionary<LaneId, Claim> Claims { get; } = [];
    }
}
