using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Shadow;

/// <summary>What the controller has yet to hear.</summary>
internal enum News
{
    None,
    Growth,
    NewLane,
}

/// <summary>What a service's hosts at one site have told a shadow, and what the service would have been allocated.</summary>
/// <param name="lifetime">How long a host's demand counts.</param>
internal sealed class DemandBook(TimeSpan lifetime, TimeProvider time)
{
    private readonly long _startedAt = time.GetTimestamp();
    private readonly Dictionary<string, (HostAccount Account, ImmutableArray<DestinationRate> Demands)> _hosts = [];
    private readonly Dictionary<LaneId, Entry> _lanes = [];

    public bool IsEmpty => _lanes.Count == 0;

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    public bool HasRoomFor(string host, int mostHosts) => _hosts.Count < mostHosts || _hosts.ContainsKey(host);

    /// <summary>
    /// The answer grants nothing. A host may also be asking a live controller, and must not take leave from here for traffic that
    /// the other does not count. Interactive traffic needs no leave, and is told to go ahead as ever.
    /// </summary>
    public Grant Hear(string host, GrantRequest request, TrafficClass trafficClass)
    {
        var account = _hosts.GetValueOrDefault(host).Account ?? new(host, 0);
        (account.AskedAt, account.Class) = (Now, trafficClass);
        _hosts[host] = (account, request.Demands);
        var seconds = account.TakeReport(request, Now, lifetime) ?? 0;
        foreach (var (destination, sentMbps) in (request.Sent ?? []).Where(sent => sent.RateMbps > 0))
        {
            EntryOf(new(destination, trafficClass)).Meter.SentMegabits += sentMbps * seconds;
        }

        var rates = request.Demands.Select(demand => trafficClass == TrafficClass.Interactive ? demand : demand with { RateMbps = 0 });
        return new([.. rates], lifetime.TotalSeconds, trafficClass.Dscp(), Id: 0) { Shadow = true };
    }

    /// <summary>Notes the rates that a round would have allocated, so that the next can start from them.</summary>
    public void Imagine(ImmutableArray<LaneRate> rates)
    {
        Review();
        var given = rates.ToDictionary(rate => rate.Lane, rate => rate.RateMbps);
        foreach (var lane in given.Keys.Union(_lanes.Keys).ToList())
        {
            EntryOf(lane).AllocationMbps = given.GetValueOrDefault(lane);
        }
    }

    public ImmutableArray<LaneReport> Report()
    {
        Review();
        var reports = ImmutableArray.CreateBuilder<LaneReport>(_lanes.Count);
        foreach (var (lane, entry) in _lanes)
        {
            entry.ReportedMbps = entry.DemandMbps;
            reports.Add(entry.Meter.Drain(new(lane, entry.DemandMbps, entry.AllocationMbps, entry.AllocationMbps)));
        }

        return reports.MoveToImmutable();
    }

    /// <summary>Forgets the hosts that have fallen silent, and adds the others up.</summary>
    public News Review()
    {
        var now = Now;
        foreach (var (host, _) in _hosts.Where(host => now - host.Value.Account.AskedAt >= lifetime))
        {
            _hosts.Remove(host);
        }

        var demands = (from host in _hosts.Values
                       from demand in host.Demands
                       select (Lane: new LaneId(demand.Destination, host.Account.Class), demand.RateMbps))
            .AggregateBy(demand => demand.Lane, 0.0, (sum, demand) => sum + demand.RateMbps).ToDictionary();
        foreach (var lane in demands.Keys.Union(_lanes.Keys).ToList())
        {
            var entry = EntryOf(lane);
            entry.DemandMbps = demands.GetValueOrDefault(lane);
            entry.Meter.Advance(now, entry.AllocationMbps, silentMbps: 0);
            if (!demands.ContainsKey(lane) && entry is { AllocationMbps: 0, Meter.IsEmpty: true })
            {
                _lanes.Remove(lane);
            }
        }

        return _lanes.Values.Select(entry => entry.News).DefaultIfEmpty().Max();
    }

    private Entry EntryOf(LaneId lane) => _lanes.GetValueOrDefault(lane) ?? (_lanes[lane] = new(new(Now)));

    private sealed class Entry(LaneMeter meter)
    {
        public LaneMeter Meter => meter;

        public double DemandMbps { get; set; }

        public double AllocationMbps { get; set; }

        /// <summary>Null until a round has heard of the lane.</summary>
        public double? ReportedMbps { get; set; }

        public News News => DemandMbps <= (ReportedMbps ?? 0) * GrantLedger.NotableGrowth ? News.None
            : ReportedMbps is null ? News.NewLane
            : News.Growth;
    }
}
