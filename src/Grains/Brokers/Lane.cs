using System.Buffers;
using SwanOrleans.Contracts;
using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Grains.Brokers;

/// <summary>A broker's allocation to one destination, divided among its hosts by max-min fairness.</summary>
internal sealed class Lane(TimeSpan startedAt)
{
    /// <summary>Running sums drift by about this share of the allocation between recounts.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>With many hosts, the fair level is found again only once this share of them has changed its demand.</summary>
    private const int StaleShare = 16;

    private const double NoiseMbps = 0.001;

    private readonly HashSet<Claim> _claims = [];
    private double _levelMbps;
    private double _descentLevelMbps = double.PositiveInfinity;
    private double _silentMbps;
    private int _changes;

    public LaneMeter Meter { get; } = new(startedAt);

    public double AllocationMbps { get; private set; }

    public double DemandMbps { get; private set; }

    public double OutstandingMbps { get; private set; }

    /// <summary>The demand that a round last heard, or null if none has heard of this lane.</summary>
    public double? ReportedMbps { get; set; }

    /// <summary>The demand that the controller last heard, in a round or in a top-up.</summary>
    public double HeardMbps { get; set; }

    public bool IsSettled => OutstandingMbps <= AllocationMbps * (1 + Tolerance);

    public bool IsUnused => _claims.Count == 0 && AllocationMbps == 0 && Meter.IsEmpty;

    /// <summary>Whether demand has passed both the allocation and what the controller last heard, by this factor.</summary>
    public bool HasGrownBy(double factor) => DemandMbps > (factor * Math.Max(HeardMbps, AllocationMbps)) + NoiseMbps;

    /// <summary>Brings the meter up to date. It must come before any change to the allocation or to a grant.</summary>
    public void Advance(TimeSpan now) => Meter.Advance(now, AllocationMbps, _silentMbps);

    public void Allocate(double rateMbps)
    {
        // Each allocation names every lane, and most of them at the rate that they have.
        _changes += rateMbps == AllocationMbps ? 0 : 1;
        AllocationMbps = rateMbps;
        Refresh();
    }

    public Claim Join(string host)
    {
        var claim = new Claim(this, host);
        _claims.Add(claim);
        return claim;
    }

    public void Leave(Claim claim)
    {
        _claims.Remove(claim);
        _silentMbps -= claim.SilentMbps;
        Meter.Note(claim.Host, null);
        _changes++;
    }

    /// <param name="seconds">What the report covers. Null if this request has none.</param>
    public void Hear(Claim claim, bool isReporting, double sentMbps, double? seconds)
    {
        var (conduct, silentMbps) = (isReporting ? claim.Conduct : null, claim.SilentMbps);
        claim.Conduct = isReporting ? conduct ?? new() : null;
        _silentMbps += claim.SilentMbps - silentMbps;
        conduct?.Hold(claim);
        if (seconds is { } span)
        {
            // What was granted before the claim began is not known here, so its first report is booked and not judged.
            Meter.SentMegabits += sentMbps * span;
            claim.Conduct?.Hear(sentMbps, conduct is null ? 0 : span, claim.DemandMbps);
        }

        Meter.Note(claim.Host, claim.Conduct?.Excess);
    }

    public void SetDemand(Claim claim, double demandMbps)
    {
        claim.Conduct?.Ask(demandMbps);
        var wantedMbps = Math.Min(demandMbps, claim.Conduct?.CapMbps ?? demandMbps);
        if (claim.DemandMbps != demandMbps || claim.WantedMbps != wantedMbps)
        {
            DemandMbps += demandMbps - claim.DemandMbps;
            (claim.DemandMbps, claim.WantedMbps) = (demandMbps, wantedMbps);
            _changes++;
        }
    }

    /// <summary>The host's fair share, as far as the other hosts' outstanding grants leave room for it.</summary>
    public double Offer(Claim claim)
    {
        if (_changes * StaleShare > _claims.Count)
        {
            Recount();
        }

        // Hosts that take turns could each renew a share that is fair at that moment, and never fit a lower allocation
        // together. So on the way down, what they hold is levelled too, and the descent ends within one grant's life.
        var share = Math.Min(claim.WantedMbps, IsSettled ? _levelMbps : Math.Min(_levelMbps, _descentLevelMbps));

        // Renewing what a host holds takes no room, so it does not wait for other hosts to come down.
        var room = claim.OutstandingMbps + Math.Max(0, AllocationMbps - OutstandingMbps);
        return share <= room + (AllocationMbps * Tolerance / _claims.Count) ? share : room;
    }

    public void Issue(Claim claim, long id, double rateMbps, TimeSpan expiry)
    {
        var before = (claim.OutstandingMbps, claim.SilentMbps);
        claim.Issue(id, rateMbps, expiry);
        Follow(claim, before);
    }

    public void Release(Claim claim, long acknowledgedId, TimeSpan now)
    {
        var before = (claim.OutstandingMbps, claim.SilentMbps);
        claim.Release(acknowledgedId, now);
        Follow(claim, before);
    }

    public LaneReport Report(LaneId id, bool countsDemand) =>
        Meter.Drain(new(id, countsDemand ? DemandMbps : 0, AllocationMbps, IsSettled ? AllocationMbps : OutstandingMbps));

    /// <summary>Recounts unless the demands are as they were and the grants fit, as they mostly do.</summary>
    public void Refresh()
    {
        if (_changes > 0 || !IsSettled || _descentLevelMbps < double.PositiveInfinity)
        {
            Recount();
        }
    }

    private void Follow(Claim claim, (double OutstandingMbps, double SilentMbps) before)
    {
        OutstandingMbps += claim.OutstandingMbps - before.OutstandingMbps;
        _silentMbps += claim.SilentMbps - before.SilentMbps;
    }

    /// <summary>Adds the sums up afresh and finds the fair level.</summary>
    private void Recount()
    {
        (DemandMbps, OutstandingMbps, _silentMbps) = (0, 0, 0);
        foreach (var claim in _claims)
        {
            DemandMbps += claim.DemandMbps;
            OutstandingMbps += claim.OutstandingMbps;
            _silentMbps += claim.SilentMbps;
        }

        _levelMbps = LevelOf(claim => claim.WantedMbps);
        _descentLevelMbps = IsSettled ? double.PositiveInfinity : LevelOf(claim => claim.OutstandingMbps);
        _changes = 0;
    }

    private double LevelOf(Func<Claim, double> rateMbps)
    {
        var (shares, count) = (ArrayPool<(double, double)>.Shared.Rent(_claims.Count), 0);
        foreach (var claim in _claims)
        {
            shares[count++] = (rateMbps(claim), 1);
        }

        var levelMbps = FairShare.Level(AllocationMbps, shares.AsSpan(0, count));
        ArrayPool<(double, double)>.Shared.Return(shares);
        return levelMbps;
    }
}
