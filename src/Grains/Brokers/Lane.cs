using System.Buffers;
using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Grains.Brokers;

/// <summary>A broker's allocation to one destination, divided among its hosts by max-min fairness.</summary>
internal sealed class Lane
{
    /// <summary>Running sums drift by about this share of the allocation between recounts.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>With many hosts, the fair level is found again only once this share of them has changed its demand.</summary>
    private const int StaleShare = 16;

    private readonly HashSet<Claim> _claims = [];
    private double _levelMbps;
    private double _descentLevelMbps = double.PositiveInfinity;
    private int _changes;

    public double AllocationMbps { get; private set; }

    public double DemandMbps { get; private set; }

    public double OutstandingMbps { get; private set; }

    /// <summary>The demand that the controller last heard, or null if it has not heard of this lane.</summary>
    public double? ReportedMbps { get; set; }

    public bool IsSettled => OutstandingMbps <= AllocationMbps * (1 + Tolerance);

    public bool IsUnused => _claims.Count == 0 && AllocationMbps == 0;

    public void Allocate(double rateMbps)
    {
        AllocationMbps = rateMbps;
        Recount();
    }

    public Claim Join()
    {
        var claim = new Claim(this);
        _claims.Add(claim);
        return claim;
    }

    public void Leave(Claim claim)
    {
        _claims.Remove(claim);
        _changes++;
    }

    public void SetDemand(Claim claim, double demandMbps)
    {
        if (claim.DemandMbps != demandMbps)
        {
            DemandMbps += demandMbps - claim.DemandMbps;
            claim.DemandMbps = demandMbps;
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
        var share = Math.Min(claim.DemandMbps, IsSettled ? _levelMbps : Math.Min(_levelMbps, _descentLevelMbps));

        // Renewing what a host holds takes no room, so it does not wait for other hosts to come down.
        var room = claim.OutstandingMbps + Math.Max(0, AllocationMbps - OutstandingMbps);
        return share <= room + (AllocationMbps * Tolerance / _claims.Count) ? share : room;
    }

    public void Issue(Claim claim, long id, double rateMbps, TimeSpan expiry)
    {
        var before = claim.OutstandingMbps;
        claim.Issue(id, rateMbps, expiry);
        OutstandingMbps += claim.OutstandingMbps - before;
    }

    public void Release(Claim claim, long acknowledgedId, TimeSpan now)
    {
        var before = claim.OutstandingMbps;
        claim.Release(acknowledgedId, now);
        OutstandingMbps += claim.OutstandingMbps - before;
    }

    /// <summary>Recounts unless the demands are as they were and the grants fit, as they mostly do.</summary>
    public void Refresh()
    {
        if (_changes > 0 || !IsSettled || _descentLevelMbps < double.PositiveInfinity)
        {
            Recount();
        }
    }

    /// <summary>Adds the sums up afresh and finds the fair level.</summary>
    private void Recount()
    {
        (DemandMbps, OutstandingMbps) = (0, 0);
        foreach (var claim in _claims)
        {
            DemandMbps += claim.DemandMbps;
            OutstandingMbps += claim.OutstandingMbps;
        }

        _levelMbps = LevelOf(claim => claim.DemandMbps);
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
