using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>A site-level flow: who sends on it, where the tables take it, and safety rules 2 to 4 for it.</summary>
internal sealed class FlowState(FlowKey key)
{
    private string? _reportedFault;
    private bool _isOvergranted;

    public FlowKey Key => key;

    public Dictionary<string, Sender> Senders { get; } = [];

    public double BelievedMbps { get; set; }

    public FlowTrace Trace { get; set; } = new();

    /// <summary>Set from when a change of topology breaks it until it is whole again.</summary>
    public bool IsExcused { get; set; }

    /// <summary>The default is always among them, to show what would become of the flow's traffic.</summary>
    public IEnumerable<Origin> Origins => Senders.Values.Select(sender => sender.OriginIn(key)).Prepend(default).Distinct();

    public bool HasUntracedOrigin => Senders.Values.Any(sender => !Trace.Branches.Exists(branch => branch.Origin == sender.OriginIn(key)));

    public double SendingMbps => Senders.Values.Sum(sender => sender.Sending.RateMbps);

    public double DeliveredShare
    {
        get
        {
            var sent = SendingMbps;
            return Trace.Branches.Sum(branch => branch.Deliveries.Sum(delivery => delivery.Share)
                * (sent > 0 ? SentMbps(branch) / sent : Nominal(branch)));
        }
    }

    public double SentMbps(Branch branch) => branch.Portion * Sum(branch.Origin, sender => sender.Sending.RateMbps);

    /// <summary>Traffic above a meter's rate counts for nothing, but is owed its rules while the flow has any that counts.</summary>
    public Rates RatesOf(Branch branch)
    {
        var (sent, owed) = (SentMbps(branch), Sum(branch.Origin, sender => sender.OwedMbps(key)));
        var allOwed = Senders.Values.Sum(sender => sender.OwedMbps(key));
        var isInteractive = key.Class == TrafficClass.Interactive;
        var limit = isInteractive && owed > 0 ? BelievedMbps * (owed / allOwed) : owed;
        var isOwedRules = sent > 0 && (isInteractive ? BelievedMbps : allOwed) > 0;
        return new Rates(sent, branch.IsExcess ? 0 : Math.Min(sent, limit), BelievedMbps * Nominal(branch), isOwedRules);
    }

    public void JudgeDelivery(BreachLog log)
    {
        IsExcused &= Trace.Fault is not null;
        var fault = IsExcused ? null : Trace.Branches.Find(branch => branch is { Laid.IsOwedRules: true, Fault: not null })?.Fault;
        if (fault is not null && fault != _reportedFault)
        {
            log.Add(2, $"Traffic of {key} {fault}.");
        }

        _reportedFault = fault;
    }

    public void JudgeGrants(BreachLog log)
    {
        var granted = Senders.Values.Sum(sender => sender.Grant.RateMbps);
        var breached = BreachLog.Exceeds(granted, BelievedMbps);
        if (breached && !_isOvergranted)
        {
            log.Add(3, $"The grants of {key} add up to {granted:0.###} Mbps, but the controller counts on {BelievedMbps:0.###} Mbps.");
        }

        _isOvergranted = breached;
    }

    public void JudgeSending(string name, Sender sender, BreachLog log)
    {
        var (sent, granted) = (sender.Sending.RateMbps, sender.Grant.RateMbps);
        var breached = key.Class != TrafficClass.Interactive && !sender.Traits.IgnoresGrant && BreachLog.Exceeds(sent, granted);
        if (breached && !sender.IsInBreach)
        {
            log.Add(4, $"Host {name} sends {sent:0.###} Mbps on {key}, but holds a grant for {granted:0.###} Mbps.");
        }

        sender.IsInBreach = breached;
    }

    /// <summary>The portion of a branch if plain hosts sent it all, within every meter.</summary>
    private static double Nominal(Branch branch) => branch.Origin == default && !branch.IsExcess ? 1 : 0;

    private double Sum(Origin origin, Func<Sender, double> rate) =>
        Senders.Values.Where(sender => sender.OriginIn(key) == origin).Sum(rate);
}
