using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>One flow on its way from its old split and rate to its new: the weight-change node of the dependency graph.</summary>
internal sealed class Mover(int index, Flow flow, Leg[] legs)
{
    public static readonly Comparison<Mover> ByUrgency = (one, other) =>
        one.PathLength != other.PathLength ? other.PathLength.CompareTo(one.PathLength)
        : one.Centrality != other.Centrality ? other.Centrality.CompareTo(one.Centrality)
        : one.Flow.Class != other.Flow.Class ? (int)one.Flow.Class - (int)other.Flow.Class
        : one.Index - other.Index;

    public int Index => index;

    public Flow Flow => flow;

    public Leg[] Legs => legs;

    /// <summary>The rate that its hosts last acknowledged.</summary>
    public double RateMbps { get; set; }

    /// <summary>The rate that its hosts were last told.</summary>
    public double NextMbps { get; set; }

    /// <summary>The rate that it comes down to at the start.</summary>
    public double HeldMbps { get; init; }

    public double FinalMbps { get; init; }

    public double MostMbps => Math.Max(RateMbps, NextMbps);

    /// <summary>What its ingress rule takes of a table that has a limit.</summary>
    public ResourceClaim? Entry { get; init; }

    public bool HasIngressRule { get; set; }

    public bool HasFinalSplit { get; set; }

    public bool CanMoveInParts { get; set; }

    /// <summary>Into how many equal parts its switch can divide it, or null if any share will do.</summary>
    public int? Parts { get; init; }

    /// <summary>Its rules at every hop, under WCMP.</summary>
    public HopRules? Hops { get; set; }

    /// <summary>The new plan gives it no tunnel.</summary>
    public bool Vanishes { get; init; }

    /// <summary>It has a tunnel over a dead link, so it loses traffic or overloads its other tunnels until it has moved.</summary>
    public bool IsStranded { get; init; }

    /// <summary>Stranded flows of a lower class that let this one have its room first.</summary>
    public List<Mover> Followers => field ??= [];

    /// <summary>It must stop and give up its old rules before it can have new ones.</summary>
    public bool IsEvicted { get; set; }

    /// <summary>The change of rate under way is to break a deadlock.</summary>
    public bool IsBeingLimited { get; set; }

    public bool IsSplitting { get; set; }

    public bool IsBusy => IsSplitting || RateMbps != NextMbps;

    public bool IsDone => HasFinalSplit && !IsBusy && RateMbps == FinalMbps;

    public int Component { get; set; } = -2;

    /// <summary>The length of the critical path from it on (Dionysus 6.2).</summary>
    public double PathLength { get; set; }

    /// <summary>Orders the flows of one component.</summary>
    public double Centrality { get; set; }

    public bool IsAwake { get; set; }

    /// <summary>Tells its present entries in wait lists from lapsed ones.</summary>
    public int Ticket { get; private set; }

    /// <summary>What it waits for. Any one of them may let it go on.</summary>
    public List<ResourceClaim> Blockers { get; } = [];

    /// <summary>Something is under way that will have it looked at again.</summary>
    public bool HasHope => IsBusy || IsAwake
        || Array.Exists(legs, leg => leg.Target > 0 && Array.Exists(leg.Rules, rules => rules.State == RuleState.Installing));

    /// <summary>The rules that it gives up by moving.</summary>
    public IEnumerable<RuleSet> OldRules => legs.Where(leg => leg.Share > 0).SelectMany(leg => leg.Rules).Where(rules => !rules.IsWanted)
        .Concat(Hops is null || HasFinalSplit ? [] : [Hops.Current]);

    public void StopWaiting()
    {
        Ticket++;
        Blockers.Clear();
    }

    public void Count(Agenda agenda)
    {
        foreach (var leg in legs)
        {
            leg.Count(this, agenda);
        }
    }

    public double ShareOn(Resource gauge) => legs.Sum(leg => leg.Crosses(gauge) ? leg.Share : 0);

    /// <summary>Whether the rest of its move gives back some of the resource.</summary>
    public bool Leaves(Resource resource) => !HasFinalSplit && (resource.IsTable
        ? TablesLeft().Contains(resource)
        : RateMbps > 0 && Array.Exists(legs, leg => leg.Share > leg.Target && leg.Crosses(resource)));

    public IEnumerable<Resource> TablesLeft() => OldRules.SelectMany(rules => rules.Entries)
        .Concat(Vanishes && HasIngressRule && Entry is { } entry ? [entry] : []).Select(claim => claim.Resource);

    /// <summary>The split that it was last given. One that sends nothing is stated at the rate that it will have.</summary>
    public ImmutableArray<Tunnel> NextTunnels()
    {
        var rateMbps = NextMbps > 0 ? NextMbps : FinalMbps;
        return [.. legs.Where(leg => leg.Next > 0).Select(leg => new Tunnel(leg.Route, leg.Next * rateMbps))];
    }
}
