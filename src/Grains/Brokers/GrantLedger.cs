using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Brokers;

/// <summary>
/// A broker's books. It keeps safety rule 3: the grants that hosts may be using never add up to more than the allocation,
/// or, while they come down to a lower one, than they did before.
/// </summary>
/// <param name="recovering">An earlier activation may have given grants that are still valid.</param>
/// <param name="firstGrantId">Chosen at random, so that an acknowledgement meant for an earlier activation means nothing here.</param>
/// <param name="overlap">
/// How long two activations can grant side by side. A grant counts for this much longer than it is valid: the earlier activation may
/// give one that late, and the later may have renewed one that the earlier takes to have run out.
/// </param>
internal sealed class GrantLedger(TimeSpan lifetime, bool recovering, long firstGrantId, TimeProvider time, TimeSpan overlap = default)
{
    /// <summary>Demand must pass what was reported by this factor before the controller is told.</summary>
    public const double NotableGrowth = 1.1;

    private const double SlightGrowth = 1.001;

    /// <summary>For this long after a report, slight growth is taken for jitter. Many brokers' jitter would swamp the controller.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(15);

    private readonly long _startedAt = time.GetTimestamp();
    private readonly TimeSpan _counted = lifetime + overlap;
    private readonly Dictionary<LaneId, Lane> _lanes = [];
    private readonly Dictionary<string, HostAccount> _hosts = [];
    private readonly OrderedDictionary<Claim, double> _wanted = [];
    private readonly Dictionary<Claim, double> _sent = [];

    // With these two, a tick costs as much as has happened since the last, and not as much as there are hosts.
    private readonly Queue<(HostAccount Account, TimeSpan At)> _expiries = [];
    private readonly HashSet<HostAccount> _waiting = [];
    private long _nextGrantId = firstGrantId;
    private bool _recovering = recovering;
    private bool _hasAllocation;
    private TimeSpan _reportedAt;

    /// <summary>
    /// What hosts held when the recovery ended, until the controller has heard it. Before that it takes a rate below its stored bound for
    /// a fall, and orders it against nothing, although it may be a rise into room that other hosts have not yet left.
    /// </summary>
    private Dictionary<LaneId, double>? _recoveredMbps;

    public bool IsRecovering => _recovering;

    public bool IsEmpty => !_recovering && _lanes.Count == 0;

    public bool HasUnreportedLane =>
        _lanes.Values.Any(lane => lane.ReportedMbps is null && (lane.DemandMbps > 0 || lane.Meter.SentMegabits > 0));

    /// <summary>After a recovery it takes a round, which orders a rise against the falls that it needs.</summary>
    public bool NeedsTopUp => !_recovering && _recoveredMbps is null
        && (Now - _reportedAt < Settling ? NotableGrowth : SlightGrowth) is var factor
        && _lanes.Values.Any(lane => lane.HasGrownBy(factor));

    public bool HasGrownDemand =>
        _lanes.Values.Any(lane => lane.DemandMbps > lane.ReportedMbps * NotableGrowth && lane.DemandMbps > lane.AllocationMbps);

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    /// <summary>Whether the hosts' grants in a lane are known to fit its allocation.</summary>
    public bool IsSettled(LaneId laneId) => !_recovering && _lanes.GetValueOrDefault(laneId)?.IsSettled != false;

    public Grant Grant(string host, GrantRequest request, TrafficClass trafficClass)
    {
        var (account, now) = (AccountOf(host), Now);
        var acknowledged = request.Acknowledge is { } known && known >= account.FirstGrantId && known <= account.LastGrantId ? known : 0;
        var id = account.LastGrantId = _nextGrantId++;
        (account.Class, account.HasOutgrown) = (trafficClass, false);
        Hear(account, now);
        _ = request.WaitSeconds > 0 ? _waiting.Add(account) : _waiting.Remove(account);

        // Interactive traffic needs no leave. A host that asks all the same is told to go ahead.
        _wanted.Clear();
        foreach (var (destination, demandMbps) in trafficClass == TrafficClass.Interactive ? [] : request.Demands)
        {
            _wanted.Add(ClaimOf(account, new LaneId(destination, trafficClass)), demandMbps);
        }

        _sent.Clear();
        foreach (var (destination, sentMbps) in trafficClass == TrafficClass.Interactive ? [] : request.Sent ?? [])
        {
            _sent.Add(ClaimOf(account, new LaneId(destination, trafficClass)), sentMbps);
        }

        var reportSeconds = account.TakeReport(request, now, _counted);
        var holding = _recovering ? HeldIn(trafficClass, request) : null;
        foreach (var (laneId, claim) in account.Claims)
        {
            var (lane, askedBeforeMbps) = (claim.Lane, claim.DemandMbps);
            lane.Advance(now);
            lane.Hear(claim, account.ReportedAt is not null, _sent.GetValueOrDefault(claim), reportSeconds);
            lane.Release(claim, acknowledged, now);
            lane.SetDemand(claim, _wanted.GetValueOrDefault(claim));
            var rateMbps = holding is null ? lane.Offer(claim) : Math.Min(claim.DemandMbps, holding.GetValueOrDefault(laneId.Destination));
            lane.Issue(claim, id, rateMbps, now + _counted);
            account.HasOutgrown |= claim.DemandMbps > askedBeforeMbps && rateMbps < claim.WantedMbps && lane.HasGrownBy(NotableGrowth);
            if (claim.OutstandingMbps == 0 && !_wanted.ContainsKey(claim) && claim.Conduct?.IsSending != true)
            {
                lane.Leave(claim);
                account.Claims.Remove(laneId);
            }
        }

        var rates = request.Demands.ToBuilder();
        for (var index = 0; index < _wanted.Count; index++)
        {
            rates[index] = rates[index] with { RateMbps = _wanted.GetAt(index).Key.GrantedMbps };
        }

        return new Grant(rates.DrainToImmutable(), lifetime.TotalSeconds, trafficClass.Dscp(), id);
    }

    /// <inheritdoc cref="HostAccount.HasOutgrown"/>
    public bool HasOutgrown(string host) => _hosts[host].HasOutgrown;

    public bool IsLatest(string host, Grant grant) => _hosts.GetValueOrDefault(host)?.LastGrantId == grant.Id;

    /// <summary>It is now known that no earlier activation has granted anything.</summary>
    public void SkipRecovery() => _recovering = false;

    /// <summary>The books for a successor, or null while they are not whole.</summary>
    public Books? Close() => _recovering ? null : new(
        [.. _lanes.Select(lane => new LaneRate(lane.Key, lane.Value.AllocationMbps))],
        [.. _hosts.SelectMany(host => host.Value.Claims.Select(
            claim => new BookEntry(host.Key, claim.Key, claim.Value.DemandMbps, claim.Value.OutstandingMbps)))])
    {
        Unreported = [.. _lanes.Select(lane => lane.Value.Report(lane.Key, countsDemand: false))],
    };

    /// <summary>Takes over the books of a broker that has stopped. Its grants count as if they had been given now.</summary>
    public void Open(Books books)
    {
        foreach (var entry in books.Entries)
        {
            var account = AccountOf(entry.Host);
            var claim = ClaimOf(account, entry.Lane);
            Hear(account, Now);
            claim.Lane.SetDemand(claim, entry.DemandMbps);
            claim.Lane.Issue(claim, 0, entry.OutstandingMbps, account.AskedAt + _counted);
        }

        Allocate(books.Allocation);
        foreach (var report in books.Unreported ?? [])
        {
            LaneOf(report.Lane).Meter.Resume(report);
        }

        SkipRecovery();
    }

    /// <returns>Whether any lane has more than before.</returns>
    public bool Allocate(ImmutableArray<LaneRate> rates)
    {
        _hasAllocation = true;
        var hasRisen = false;
        var given = rates.ToDictionary(rate => rate.Lane, rate => rate.RateMbps);
        foreach (var laneId in given.Keys.Union(_lanes.Keys).ToList())
        {
            var lane = LaneOf(laneId);
            var rateMbps = Math.Min(given.GetValueOrDefault(laneId), _recoveredMbps?.GetValueOrDefault(laneId) ?? double.PositiveInfinity);
            hasRisen |= rateMbps > lane.AllocationMbps;
            lane.Advance(Now);
            lane.Allocate(rateMbps);
        }

        return hasRisen;
    }

    /// <summary>Demand counts only in <paramref name="currentClass"/>: what is left in other lanes is on its way out.</summary>
    /// <param name="isForTopUp">A top-up plans nothing anew, so what it hears may still call for a round.</param>
    public BrokerReport Report(TrafficClass? currentClass, bool isForTopUp = false)
    {
        Expire();
        (_recoveredMbps, _reportedAt) = (null, Now);
        var lanes = ImmutableArray.CreateBuilder<LaneReport>(_lanes.Count);
        foreach (var (laneId, lane) in _lanes)
        {
            (lane.HeardMbps, lane.ReportedMbps) = (lane.DemandMbps, isForTopUp ? lane.ReportedMbps : lane.DemandMbps);
            lanes.Add(lane.Report(laneId, countsDemand: laneId.Class == currentClass));
        }

        return new BrokerReport(lanes.MoveToImmutable(), _recovering ? TimeSpan.FromTicks(Math.Max(1, (_counted - Now).Ticks)) : default);
    }

    public bool HasRoomFor(string host, int mostHosts) => _hosts.Count < mostHosts || _hosts.ContainsKey(host);

    /// <summary>Forgets grants that have run out and hosts that have fallen silent, and ends recovery when it is due.</summary>
    public void Expire()
    {
        var now = Now;
        foreach (var lane in _lanes.Values)
        {
            lane.Advance(now);
        }

        while (_expiries.TryPeek(out var due) && due.At <= now)
        {
            var account = _expiries.Dequeue().Account;
            var silent = now - account.AskedAt >= _counted;
            foreach (var claim in account.Claims.Values)
            {
                claim.Lane.Release(claim, 0, now);
                if (silent)
                {
                    claim.Lane.Leave(claim);
                }
            }

            if (silent)
            {
                account.Claims.Clear();
                _hosts.Remove(account.Host);
                _waiting.Remove(account);
            }
        }

        var recovered = _recovering && now >= _counted;
        _recovering &= !recovered;
        _recoveredMbps = recovered ? [] : _recoveredMbps;
        foreach (var (laneId, lane) in _lanes)
        {
            lane.Refresh();
            if (recovered)
            {
                // Safety rule 6: with no word from a controller, the service keeps what it had.
                (_recoveredMbps![laneId], lane.ReportedMbps) = (lane.OutstandingMbps, null);
                lane.Allocate(_hasAllocation ? Math.Min(lane.AllocationMbps, lane.OutstandingMbps) : lane.OutstandingMbps);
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
        foreach (var account in _waiting)
        {
            if (!_recovering && (account.Class != currentClass || account.WouldGetAnotherGrant()))
            {
                _waiting.Remove(account);
                hosts.Add(account.Host);
            }
        }

        return hosts;
    }

    private static Dictionary<string, double> HeldIn(TrafficClass trafficClass, GrantRequest request) =>
        request.Holding is { } rates && request.HoldingDscp == trafficClass.Dscp()
            ? rates.ToDictionary(held => held.Destination, held => held.RateMbps)
            : [];

    private void Hear(HostAccount account, TimeSpan now)
    {
        account.AskedAt = now;
        _expiries.Enqueue((account, now + _counted));
    }

    private HostAccount AccountOf(string host) =>
        _hosts.TryGetValue(host, out var account) ? account : _hosts[host] = new(host, _nextGrantId);

    private Claim ClaimOf(HostAccount account, LaneId laneId) =>
        account.Claims.TryGetValue(laneId, out var claim) ? claim : account.Claims[laneId] = LaneOf(laneId).Join(account.Host);

    private Lane LaneOf(LaneId laneId) => _lanes.TryGetValue(laneId, out var lane) ? lane : _lanes[laneId] = new Lane(Now);
}
