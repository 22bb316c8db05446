using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>
/// The verifier of an update whose order is decided as it runs (safety rule 8). It is asked before each operation is sent, and refuses one
/// that could overload a link, leave a packet without a rule or overflow a table, in any order of those that are in doubt. A call costs
/// only the links of its own flow or tunnel. It is not thread safe.
/// </summary>
public sealed class OperationGuard
{
    private readonly SafetyLimits _limits;
    private readonly LinkTable _links;
    private readonly LoadTally _loads;
    private readonly LoadTally _start;
    private readonly GuardedTables _tables;
    private readonly Dictionary<string, GuardedFlow> _flows = [];

    /// <param name="inForce">The tunnels that are installed, with each flow at the most that it may be sending.</param>
    /// <param name="links">The links as they are now. One that is only in <paramref name="inForce"/> has failed.</param>
    /// <param name="limits">Its <c>Scratch</c>, <c>MaxLoad</c>, <c>Costs</c> and <c>SiteOf</c> apply.</param>
    /// <param name="freeEntries">The entries that are free now, for each switch whose table has a limit.</param>
    /// <exception cref="ArgumentException">A limit is out of range, or a link or flow is malformed.</exception>
    public OperationGuard(Plan inForce, ImmutableArray<Link> links, SafetyLimits limits, IReadOnlyDictionary<string, int> freeEntries)
    {
        limits.ThrowIfInvalid();
        var faults = new List<string>();
        _limits = limits;
        _links = new LinkTable(links, inForce.Links, limits, faults);
        _loads = new LoadTally(_links);
        _tables = new GuardedTables(_links, limits.Costs);
        foreach (var (flow, rateMbps, tunnels) in inForce.Flows)
        {
            // A flow that sends nothing does not show its weights, so any of its tunnels may take all of it.
            var guarded = new GuardedFlow(flow, SplitCheck.Countable(rateMbps), Shares(flow, tunnels, idleShare: 1, out _));
            if (!_flows.TryAdd(flow.Name, guarded) || !Quantities.IsAmount(rateMbps) || !AreAmounts(tunnels))
            {
                faults.Add($"Flow {flow.Name} is listed twice, or has a rate that is negative or not finite.");
            }

            Recharge(guarded);
            foreach (var tunnel in tunnels)
            {
                _tables.Install(tunnel.Route);
            }
        }

        _start = faults is [] ? _loads.Copy() : throw new ArgumentException(string.Join(' ', faults));
        _tables.Limit(freeEntries);
        PeakLoad = _start.PeakLoad;
    }

    /// <summary>The highest load / capacity that any link could reach, from the start and over all that was granted.</summary>
    public double PeakLoad { get; private set; }

    /// <summary>Asks to install a tunnel's rule at one of its switches after the first.</summary>
    public Clearance AddRule(string switchName, Route route) => _tables.Add(switchName, route);

    /// <summary>Asks to remove a tunnel's rule. Waiting for packets that are still in the tunnel is up to the caller.</summary>
    public Clearance RemoveRule(string switchName, Route route) => _tables.Remove(switchName, route);

    /// <summary>Asks to divide a flow by the tunnels' rates, or evenly if all are zero. With none, to remove it.</summary>
    /// <param name="tunnels">With the weights as the switch will have them, after rounding.</param>
    public Clearance SetSplit(Flow flow, ImmutableArray<Tunnel> tunnels)
    {
        var guarded = Find(flow);
        var split = Shares(flow, tunnels, idleShare: 1.0 / tunnels.Length, out var defect);
        var gap = split.Where(tunnel => tunnel.Share > 0)
            .Select(tunnel => _tables.Gap(tunnel.Route) is { } stop ? $"tunnel [{tunnel.Route}] may have no rule at {stop}" : null)
            .FirstOrDefault(found => found is not null);
        var fault = !AreAmounts(tunnels) ? "a weight is negative or not finite"
            : tunnels.IsEmpty && guarded.Charged.RateMbps > Quantities.NegligibleMbps ? "it may still be sending, and would have no tunnel"
            : defect ?? gap;
        return Ask(guarded, guarded.Split, split, "take its new split", fault);
    }

    /// <summary>Asks to change what a flow may send.</summary>
    public Clearance SetRate(Flow flow, double rateMbps)
    {
        var guarded = Find(flow);
        var fault = !Quantities.IsAmount(rateMbps) ? "a rate must be finite and not negative"
            : rateMbps > guarded.Charged.RateMbps && guarded.Split.Possible.Any(split => split is []) ? "it may have no tunnel"
            : null;
        return Ask(guarded, guarded.RateMbps, rateMbps, $"send {rateMbps:0.######} Mbps", fault);
    }

    /// <summary>Whether a link stays within its bounds if it also carries traffic that the guard was not told of.</summary>
    public bool HasRoom(string link, double totalMbps, double protectedMbps) =>
        _loads.HasRoom(_links.NumberOf(link), totalMbps, protectedMbps, _limits);

    private static bool AreAmounts(ImmutableArray<Tunnel> tunnels) => tunnels.All(tunnel => Quantities.IsAmount(tunnel.RateMbps));

    private Clearance Ask<T>(GuardedFlow guarded, Setting<T> setting, T value, string wish, string? fault)
    {
        if (fault is null)
        {
            var (source, freeBefore) = (guarded.Flow.Source, _tables.Free(guarded.Flow.Source));
            var confirm = setting.Send(value);
            Recharge(guarded);
            fault = _tables.Free(source) is < 0 and var free && free < freeBefore
                ? $"the table of {source} could overflow"
                : Overload(guarded);
            if (fault is null)
            {
                PeakLoad = guarded.Charged.Tunnels.SelectMany(tunnel => tunnel.Path).Select(link => _loads.LoadOf(link).Total)
                    .Append(PeakLoad).Max();
                return Clearance.Granted(() =>
                {
                    confirm();
                    Recharge(guarded);
                });
            }

            setting.Withdraw();
            Recharge(guarded);
        }

        return Clearance.Refused($"Flow {guarded.Flow.Name} may not {wish}: {fault}.");
    }

    private string? Overload(GuardedFlow guarded) => guarded.Charged.Tunnels
        .Where(tunnel => tunnel.Share * guarded.Charged.RateMbps > 0).SelectMany(tunnel => tunnel.Path)
        .Select(link => _loads.Overload(link, _limits, _start))
        .FirstOrDefault(overload => overload is not null) is { } found ? $"at worst, {found}" : null;

    private void Recharge(GuardedFlow guarded)
    {
        Charge(-1);
        guarded.Charged = guarded.Worst();
        Charge(1);

        void Charge(int sign)
        {
            _tables.Charge(guarded.Flow, guarded.Charged.Tunnels, sign);
            foreach (var (_, path, share) in guarded.Charged.Tunnels)
            {
                _loads.Add(path, guarded.Flow.Class, sign * share * guarded.Charged.RateMbps);
            }
        }
    }

    private GuardedFlow Find(Flow flow) => _flows.TryGetValue(flow.Name, out var known) ? known : _flows[flow.Name] = new(flow, 0, []);

    private TunnelShare[] Shares(Flow flow, ImmutableArray<Tunnel> tunnels, double idleShare, out string? defect)
    {
        defect = null;
        var total = tunnels.Sum(tunnel => tunnel.RateMbps);
        var shares = new List<TunnelShare>(tunnels.Length);
        foreach (var same in tunnels.GroupBy(tunnel => tunnel.Route))
        {
            var path = _links.Walk(flow, same.Key, out var wrong);

            // Nothing gets into a tunnel whose first link is down.
            path = path is [var first, ..] && _links[first].CapacityMbps == 0 ? [first] : path;
            shares.Add(new(same.Key, path, same.Sum(tunnel => total > 0 ? tunnel.RateMbps / total : idleShare)));
            defect ??= wrong is null ? null : $"tunnel [{same.Key}] {wrong}";
        }

        return [.. shares];
    }
}
