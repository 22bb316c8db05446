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

    /// <summary>The rates that the links and counters of <see cref="Trace"/> now hold for it.</summary>
    public Rates Laid { get; set; }

    public FlowTrace Trace { get; set; } = new();

    /// <summary>Set from when a change of topology breaks it until it is whole again.</summary>
    public bool IsExcused { get; set; }

    public Rates CurrentRates()
    {
        var sent = Senders.Values.Sum(sender => sender.Sending.RateMbps);
        return new Rates(sent, key.Class == TrafficClass.Interactive ? Math.Min(sent, BelievedMbps) : sent, BelievedMbps);
    }

    public void JudgeDelivery(BreachLog log)
    {
        IsExcused &= Trace.Fault is not null;
        var fault = Laid.CountedMbps > 0 && !IsExcused ? Trace.Fault : null;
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
        var breached = key.Class != TrafficClass.Interactive && BreachLog.Exceeds(sent, granted);
        if (breached && !sender.IsInBreach)
        {
            log.Add(4, $"Host {name} sends {sent:0.###} Mbps on {key}, but holds a grant for {granted:0.###} Mbps.");
        }

        sender.IsInBreach = breached;
    }
}
