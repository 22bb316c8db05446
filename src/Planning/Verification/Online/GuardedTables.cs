using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>The rules that switches may hold, the tunnels that flows may be using, and the room that is left whatever is true.</summary>
internal sealed class GuardedTables(LinkTable links, RuleCosts costs)
{
    private readonly Dictionary<(string Switch, Route Route), Setting<bool>> _rules = [];
    private readonly Dictionary<Route, (int Listing, int Using)> _flows = [];
    private Dictionary<string, int> _free = [];

    public void Install(Route route)
    {
        foreach (var stop in Stops(route))
        {
            _rules.TryAdd((stop, route), new(true));
        }
    }

    /// <summary>Starts to count room, once all that was there before has been charged.</summary>
    public void Limit(IReadOnlyDictionary<string, int> freeEntries) => _free = new(freeEntries);

    /// <summary>Null where there is no limit.</summary>
    public int? Free(string switchName) => _free.TryGetValue(switchName, out var free) ? free : null;

    /// <summary>A switch at which the tunnel's rule may be absent, if there is one.</summary>
    public string? Gap(Route route) =>
        Stops(route).FirstOrDefault(stop => _rules.GetValueOrDefault((stop, route))?.Possible.Contains(false) ?? true);

    public Clearance Add(string switchName, Route route)
    {
        if (!Stops(route).Contains(switchName))
        {
            return Clearance.Refused($"Tunnel [{route}] has no rule to add at {switchName}, which is none of its later stops.");
        }

        _rules.TryAdd((switchName, route), new(false));
        var rule = _rules[(switchName, route)];
        var needed = rule.Possible.Contains(true) ? 0 : costs.PerLabel;
        if (needed > 0 && Free(switchName) < needed)
        {
            return Clearance.Refused($"The rule of tunnel [{route}] could overflow the table of {switchName}.");
        }

        Take(switchName, needed);
        return Clearance.Granted(rule.Send(true));
    }

    public Clearance Remove(string switchName, Route route)
    {
        if (_flows.GetValueOrDefault(route).Using > 0)
        {
            return Clearance.Refused($"Tunnel [{route}] may still carry traffic, so its rule at {switchName} must stay.");
        }

        _rules.TryAdd((switchName, route), new(false));
        var rule = _rules[(switchName, route)];
        var confirm = rule.Send(false);
        return Clearance.Granted(() =>
        {
            var tookRoom = rule.Possible.Contains(true);
            confirm();
            Take(switchName, tookRoom && !rule.Possible.Contains(true) ? -costs.PerLabel : 0);
        });
    }

    /// <summary>Counts a flow's tunnels in, or with a <paramref name="sign"/> of -1 out. Flows share a tunnel's first entry.</summary>
    public void Charge(Flow flow, TunnelShare[] tunnels, int sign)
    {
        Take(flow.Source, tunnels is [] ? 0 : sign * costs.PerFlow(flow.Destination));
        foreach (var (route, _, share) in tunnels)
        {
            var before = _flows.GetValueOrDefault(route);
            var after = _flows[route] = (before.Listing + sign, before.Using + (share > 0 ? sign : 0));
            Take(flow.Source, before.Listing == 0 || after.Listing == 0 ? sign * costs.PerTunnelStart : 0);
        }
    }

    private IEnumerable<string> Stops(Route route) => links.NodesOf(route).Skip(1);

    private void Take(string switchName, int entries)
    {
        if (entries != 0 && _free.ContainsKey(switchName))
        {
            _free[switchName] -= entries;
        }
    }
}
