namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Decides what a flow does next: its rules, then its split, then its rate. One that cannot go on is put on wait lists.</summary>
internal sealed class Dispatcher(Agenda agenda, RuleWork rules, FlowWork work)
{
    private readonly SplitChoice _choice = new();
    private readonly List<ResourceClaim> _blockers = [];

    public void Advance(Mover flow)
    {
        flow.IsAwake = false;
        if (flow.IsSplitting || flow.IsBeingLimited)
        {
            return;
        }

        if (flow.HasFinalSplit)
        {
            Raise(flow);
        }
        else if (flow.Vanishes || flow.IsEvicted)
        {
            if (flow.MostMbps == 0)
            {
                work.SetSplit(flow, new double[flow.Legs.Length]);
            }
        }
        else if (!Move(flow, isLastResort: false))
        {
            foreach (var blocker in _blockers)
            {
                flow.Blockers.Add(blocker);
                blocker.Resource.Waiting.AddForRoom(flow, blocker.Amount);
                agenda.Suspect(blocker.Resource);
            }
        }
    }

    /// <summary>Tries the smallest move, with room that is kept for others. True if that started anything.</summary>
    public bool Force(Mover flow)
    {
        var hadHope = flow.HasHope;
        if (Move(flow, isLastResort: true) || flow.HasHope != hadHope)
        {
            agenda.Wake(flow);
            return true;
        }

        return false;
    }

    private bool Move(Mover flow, bool isLastResort)
    {
        _blockers.Clear();
        InstallRules(flow, isLastResort);
        if (_choice.Choose(flow, isLastResort) is not { } shares)
        {
            _blockers.AddRange(_choice.Blockers);
            return false;
        }

        // The ingress rule's entry is needed only now, and a version's entries are known only now.
        if ((!flow.HasIngressRule && flow.Entry is { } entry && !Fit(flow, [entry], isLastResort: true))
            || (flow.Hops is { } hops && !Fit(flow, hops.VersionFor(shares).Entries, isLastResort: true))
            || (flow.IsBusy && !MayMoveBeforeLowering(flow)))
        {
            return false;
        }

        work.SetSplit(flow, shares);
        return true;
    }

    private void InstallRules(Mover flow, bool isLastResort)
    {
        foreach (var leg in flow.Legs)
        {
            foreach (var needed in leg.Rules)
            {
                if (leg.Target > 0 && needed.State == RuleState.Absent && Fit(flow, needed.Entries, isLastResort))
                {
                    rules.InstallWanted(needed);
                }
            }
        }
    }

    private bool Fit(Mover flow, ResourceClaim[] entries, bool isLastResort)
    {
        foreach (var claim in entries)
        {
            if (claim.Amount > (isLastResort ? claim.Resource.Free : claim.Resource.RoomFor(flow)))
            {
                _blockers.Add(claim);
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A flow that moves at its old rate takes more than it will keep, for ever if a host is silent. So the difference must be room
    /// that nobody needs, unless the move relieves an overloaded link. Among stranded flows the higher class goes first.
    /// </summary>
    private static bool MayMoveBeforeLowering(Mover flow)
    {
        if (flow.IsStranded)
        {
            var rival = RivalOf(flow);
            rival?.Followers.Add(flow);
            return rival is null;
        }

        if (Array.Exists(flow.Legs, leg => leg.Share > leg.Target && Array.Exists(leg.Gauges, gauge => gauge.IsOverloaded)))
        {
            return true;
        }

        var extraMbps = (flow.RateMbps - flow.NextMbps) * flow.Legs.Sum(leg => Math.Max(0, leg.Target - leg.Share));
        return HasSurplus(flow, leg => leg.Target > leg.Share, extraMbps);
    }

    private static Mover? RivalOf(Mover flow) => flow.Legs.Where(leg => leg.Target > leg.Share).SelectMany(leg => leg.Gauges)
        .Where(gauge => gauge.Surplus < 0)
        .SelectMany(gauge => gauge.Users.Where(other => other.IsStranded && other.Flow.Class < flow.Flow.Class
            && Array.Exists(other.Legs, leg => leg.Target > leg.Next && leg.Crosses(gauge))))
        .FirstOrDefault();

    private static bool HasSurplus(Mover flow, Predicate<Leg> isGrowing, double mbps)
    {
        foreach (var leg in flow.Legs)
        {
            if (isGrowing(leg) && Array.Find(leg.Gauges, gauge => gauge.Surplus < mbps) is { } contested)
            {
                contested.Waiting.AddForSurplus(flow, mbps);
                return false;
            }
        }

        return true;
    }

    /// <summary>The raise is counted among its gauges' needs already, so it is enough that they can meet all needs.</summary>
    private void Raise(Mover flow)
    {
        if (!flow.IsBusy && flow.RateMbps < flow.FinalMbps && HasSurplus(flow, leg => leg.Target > 0, 0))
        {
            work.SetRate(flow, flow.FinalMbps);
        }
    }
}
