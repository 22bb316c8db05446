using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>Where a round's update starts and ends, whatever its method. Rates are of flows between sites.</summary>
internal sealed class UpdateEnds
{
    private readonly Dictionary<FlowKey, IngressParts> _installed;

    /// <param name="to">The parts of the flows that can move, at their final rates.</param>
    /// <param name="finalMbps">A rate for each share of the traffic.</param>
    public UpdateEnds(NetworkView view, TrafficView traffic, PinnedTraffic pinned, Plan to, double[] finalMbps, double scratch)
    {
        Parts = new SwitchParts(view, pinned.Remaining);
        _installed = view.FlowsEntering(pinned.Remaining).Where(flow => !pinned.Pins(flow.Key)).ToDictionary();
        (To, FinalMbps) = (to, traffic.ByFlow(finalMbps));

        var ceilings = traffic.CeilingsMbps;
        var held = traffic.ByFlow([.. traffic.Shares.Zip(finalMbps, (share, rateMbps) => Math.Min(share.CeilingMbps, rateMbps))]);
        var sending = ceilings.ToDictionary(flow => flow.Key, flow =>
            pinned.Pins(flow.Key) ? held[flow.Key] : _installed.GetValueOrDefault(flow.Key)?.AreWhole == true ? flow.Value : 0);
        StartMbps = InteractiveRoom.Widen(Parts, Installed(sending), sending, FinalMbps, 1, 1 / (1 - scratch));
        FirstMbps = StartMbps.Where(flow => flow.Value != ceilings[flow.Key]).ToDictionary();
        Overhangs = FirstMbps.Where(flow => flow.Value < ceilings[flow.Key])
            .Select(flow => new Overhang(view, flow.Key, ceilings[flow.Key] - flow.Value));
        HeldMbps = StartMbps.ToDictionary(flow => flow.Key, flow =>
            Math.Min(flow.Value, flow.Key.Class == TrafficClass.Interactive ? FinalMbps[flow.Key] : held[flow.Key]));
        From = Installed(StartMbps);
    }

    public SwitchParts Parts { get; }

    public Plan From { get; }

    public Plan To { get; }

    /// <summary>The most that each flow may be sending when the schedule starts.</summary>
    public IReadOnlyDictionary<FlowKey, double> StartMbps { get; }

    /// <summary>
    /// Those of <see cref="StartMbps"/> that are set outside it: flows whose tunnels are broken stop, pinned flows keep to the room
    /// that is set aside, and interactive traffic that has grown is counted so.
    /// </summary>
    public IReadOnlyDictionary<FlowKey, double> FirstMbps { get; }

    /// <summary>What flows may still be sending above their <see cref="FirstMbps"/>. Each enumeration starts afresh.</summary>
    public IEnumerable<Overhang> Overhangs { get; }

    /// <summary>What is left of each flow when the services that lose have come down, and none has gone up.</summary>
    public IReadOnlyDictionary<FlowKey, double> HeldMbps { get; }

    public IReadOnlyDictionary<FlowKey, double> FinalMbps { get; }

    /// <summary>The names of the parts that are <see cref="Updates.SplitBuckets.IsCutOff">cut off</see>.</summary>
    public IReadOnlySet<string> CutOff => field ??= From.Flows.Where(Parts.Buckets.IsCutOff).Select(part => part.Flow.Name).ToHashSet();

    /// <summary>Whether the rule of this part of a flow leads to a missing one.</summary>
    public bool IsBroken(Flow part) => _installed[Parts.SiteKey(part)].Parts.Any(held => held.Key == part.Key && !held.IsWhole);

    /// <summary>The splits that the tables hold, at the given rates.</summary>
    public Plan Installed(IReadOnlyDictionary<FlowKey, double> ratesMbps) =>
        new(To.Links, [.. _installed.SelectMany(flow => flow.Value.At(ratesMbps.GetValueOrDefault(flow.Key)))]);
}
