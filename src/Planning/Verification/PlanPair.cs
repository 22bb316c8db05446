using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>
/// The two ends of an update as the verifier sees them. Every tunnel that either plan lists for a flow has a slot, and a state
/// of the network is an array of rates by slot.
/// </summary>
internal sealed class PlanPair
{
    private readonly List<string> _faults;

    public PlanPair(Plan from, Plan to, SafetyLimits limits, List<string> faults)
    {
        _faults = faults;
        Links = new LinkTable(to.Links, from.Links, limits, faults);
        var (before, after) = (ByName(from, " in the old plan"), ByName(to, " in the new plan"));
        foreach (var (name, planned) in after)
        {
            Add(planned.Flow, before.GetValueOrDefault(name), planned);
        }

        foreach (var planned in before.Values.Where(planned => !after.ContainsKey(planned.Flow.Name)))
        {
            Add(planned.Flow, planned, null);
        }
    }

    public LinkTable Links { get; }

    public OrderedDictionary<string, PairedFlow> Flows { get; } = [];

    public List<(Route Route, int[] Path, TrafficClass Class)> Slots { get; } = [];

    public List<double> OldMbps { get; } = [];

    public List<double> NewMbps { get; } = [];

    /// <summary>Adds a split of one flow to its own run of slots, and reports any tunnel that has none.</summary>
    /// <param name="where">Follows the flow's name in a fault, such as " in stage 2".</param>
    public void ReadSplit(PairedFlow paired, ImmutableArray<Tunnel> tunnels, string where, Span<double> ratesMbps)
    {
        foreach (var (route, rateMbps) in tunnels)
        {
            if (FindSlot(paired.FirstSlot, paired.EndSlot, route) is >= 0 and var slot)
            {
                ratesMbps[slot - paired.FirstSlot] += SplitCheck.Countable(rateMbps);
            }
            else
            {
                _faults.Add($"Flow {paired.Flow.Name}{where} uses tunnel [{route}], which neither plan lists for it.");
            }
        }
    }

    /// <summary>The loads when every tunnel carries the larger of its two rates, which no order of switches can exceed.</summary>
    public LoadTally WorstLoads(double[] beforeMbps, double[] afterMbps)
    {
        var loads = new LoadTally(Links);
        for (var slot = 0; slot < Slots.Count; slot++)
        {
            loads.Add(Slots[slot].Path, Slots[slot].Class, Math.Max(beforeMbps[slot], afterMbps[slot]));
        }

        return loads;
    }

    /// <returns>-1 if no slot from <paramref name="first"/> up to <paramref name="end"/> has the route.</returns>
    private int FindSlot(int first, int end, Route route)
    {
        for (var slot = first; slot < end; slot++)
        {
            if (Slots[slot].Route.Equals(route))
            {
                return slot;
            }
        }

        return -1;
    }

    private OrderedDictionary<string, PlannedFlow> ByName(Plan plan, string where)
    {
        var flows = new OrderedDictionary<string, PlannedFlow>(plan.Flows.Length);
        foreach (var planned in plan.Flows)
        {
            SplitCheck.Run(planned.Flow, planned.RateMbps, planned.Tunnels, where, _faults);
            if (!flows.TryAdd(planned.Flow.Name, planned))
            {
                _faults.Add($"Flow {planned.Flow.Name} is listed twice{where}.");
            }
        }

        return flows;
    }

    private void Add(Flow flow, PlannedFlow? before, PlannedFlow? after)
    {
        if (before is not null && before.Flow.Key != flow.Key)
        {
            _faults.Add($"Flow {flow.Name} is {before.Flow.Key} in the old plan and {flow.Key} in the new.");
        }

        var first = Slots.Count;
        var heldMbps = Math.Min(SplitCheck.Countable(before?.RateMbps ?? 0), SplitCheck.Countable(after?.RateMbps ?? 0));
        Fill(OldMbps, before, first, heldMbps);
        Fill(NewMbps, after, first, heldMbps);
        Flows.Add(flow.Name, new(flow, heldMbps, first, Slots.Count));
    }

    private void Fill(List<double> ratesMbps, PlannedFlow? planned, int first, double heldMbps)
    {
        foreach (var (route, rateMbps) in planned?.Tunnels ?? [])
        {
            var slot = FindSlot(first, Slots.Count, route);
            if (slot < 0)
            {
                slot = Slots.Count;
                Slots.Add((route, Links.Walk(planned!.Flow, route, out var defect), planned.Flow.Class));
                OldMbps.Add(0);
                NewMbps.Add(0);
                if (defect is not null)
                {
                    _faults.Add($"Tunnel [{route}] of flow {planned.Flow.Name} {defect}.");
                }
            }

            ratesMbps[slot] += heldMbps > 0 ? SplitCheck.Countable(rateMbps) * (heldMbps / planned!.RateMbps) : 0;
        }
    }
}

/// <summary>A flow whose tunnels have the slots from <paramref name="FirstSlot"/> up to <paramref name="EndSlot"/>.</summary>
internal readonly record struct PairedFlow(Flow Flow, double HeldMbps, int FirstSlot, int EndSlot);
