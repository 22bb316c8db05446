using System.Net;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>One host's part in one flow.</summary>
internal sealed class Sender
{
    public TimedRate Sending { get; set; }

    public TimedRate Grant { get; set; }

    public bool IsInBreach { get; set; }

    public required SenderTraits Traits { get; set; }

    public Origin OriginIn(FlowKey flow) => new(Traits.Address, Traits.MarksBurst && flow.Class == TrafficClass.Interactive);

    /// <summary>What it sends that the controller must make room for. Of interactive traffic, the estimate limits that further.</summary>
    public double OwedMbps(FlowKey flow) => flow.Class == TrafficClass.Interactive
        ? (Traits.MarksBurst ? 0 : Sending.RateMbps)
        : (Traits.IgnoresGrant ? Math.Min(Sending.RateMbps, Grant.RateMbps) : Sending.RateMbps);
}

/// <summary>What a switch can tell of a packet's sender. The default stands for every host that has no traits.</summary>
internal readonly record struct Origin(IPAddress? Address, bool IsBurst);

/// <summary>A rate that falls to zero at <paramref name="Until"/>, if that is given.</summary>
internal readonly record struct TimedRate(double RateMbps, DateTimeOffset? Until)
{
    public TimedRate At(DateTimeOffset time) => Until <= time ? default : this;
}
