using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Starts a flow's operations, and takes note when they finish (Dionysus, Algorithms 4 and 7).</summary>
internal sealed class FlowWork(Agenda agenda, Outbox outbox, RuleWork rules)
{
    public void SetRate(Mover flow, double rateMbps)
    {
        flow.StopWaiting();
        flow.NextMbps = rateMbps;
        flow.Count(agenda);
        outbox.Send(new SetRate(flow.Flow, rateMbps), () =>
        {
            (flow.RateMbps, flow.IsBeingLimited) = (rateMbps, false);
            flow.Count(agenda);
            agenda.Wake(flow);
        });
    }

    /// <summary>Takes the room for the move at once. Under WCMP, the ingress is told when the new weights are in place.</summary>
    public void SetSplit(Mover flow, double[] shares)
    {
        flow.StopWaiting();
        flow.IsSplitting = true;
        for (var i = 0; i < shares.Length; i++)
        {
            flow.Legs[i].Next = shares[i];
        }

        if (!flow.HasIngressRule && flow.Entry is var (table, entries))
        {
            table.Load += entries;
            table.MoveNeed -= entries;
        }

        flow.Count(agenda);
        if (flow.IsStranded)
        {
            flow.Followers.ForEach(agenda.Wake);
            flow.Followers.Clear();
        }

        if (flow.Hops is { } hops)
        {
            hops.Coming = hops.VersionFor(shares);
            hops.Version++;
            rules.Install(hops.Coming, TellIngress);
        }
        else
        {
            TellIngress();
        }

        void TellIngress() =>
            outbox.Send(new SetSplit(flow.Flow, flow.NextTunnels()) { Version = flow.Hops?.Version }, () => SplitIsSet(flow));
    }

    private void SplitIsSet(Mover flow)
    {
        Array.ForEach(flow.Legs, leg => leg.Share = leg.Next);
        (flow.IsSplitting, flow.IsEvicted) = (false, false);
        flow.HasFinalSplit = Array.TrueForAll(flow.Legs, leg => leg.Share == leg.Target);
        flow.HasIngressRule = Array.Exists(flow.Legs, leg => leg.Share > 0);
        if (!flow.HasIngressRule && flow.Entry is var (table, entries))
        {
            table.Load -= entries;
            table.MoveNeed += flow.Vanishes ? 0 : entries;
            agenda.Ease(table);
        }

        foreach (var leg in flow.Legs)
        {
            foreach (var old in leg.Rules)
            {
                if (!old.IsWanted && !Array.Exists(flow.Legs, other => other.Share > 0 && other.Rules.Contains(old)))
                {
                    LetGo(flow, old);
                }
            }
        }

        if (flow.Hops is { } hops)
        {
            rules.Remove(hops.Current);
            (hops.Current, hops.Coming) = (hops.Coming!, null);
            Array.ForEach(hops.Current.Entries, claim => claim.Resource.Leavers.Add(flow));
        }

        flow.Count(agenda);
        agenda.Wake(flow);
    }

    private void LetGo(Mover flow, RuleSet old)
    {
        if (old.Holders.Remove(flow) && old.Holders.Count == 0)
        {
            rules.Remove(old);
        }

        Array.ForEach(old.Entries, claim => agenda.Suspect(claim.Resource));
    }
}
