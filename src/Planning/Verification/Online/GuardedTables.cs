using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>
/// The rules that switches may hold, the tunnels that flows may be using, and the room that is left whatever is true. No operation
/// adds or removes a tunnel's entry at its first switch, so that counts for as long as any of its other rules may exist.
/// </summary>
internal sealed class GuardedTables(LinkTable links, RuleCosts costs)
{
    private readonly Dictionary<(string Switch, Route Route), Setting<bool>> _rules = [];
    private readonly Dictionary<Route, int> _users = [];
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
    public string? Gap(Route route) => Stops(route).FirstOrDefault(stop => Rule(stop, route).Possible.Contains(false));

    public Clearance Add(string switchName, Route route)
    {
        if (!Stops(route).Contains(switchName))
        {
            return Clearance.Refused($"Tunnel [{route}] has no rule to add at {switchName}, which is none of its later stops.");
        }

        var needs = MayExist(switchName, route) ? [] : EntriesOfMissing(switchName, route);
        if (Array.Find(needs, need => need.Entries > 0 && Free(need.Switch) < need.Entries).Switch is { } full)
        {
            return Clearance.Refused($"Tunnel [{route}] may not get its rule at {switchName}: the table of {full} could overflow.");
        }

        Array.ForEach(needs, need => Take(need.Switch, need.Entries));
        return Clearance.Granted(Rule(switchName, route).Send(true));
    }

    public Clearance Remove(string switchName, Route route)
    {
        if (_users.GetValueOrDefault(route) > 0)
        {
            return Clearance.Refused($"Tunnel [{route}] may still carry traffic, so its rule at {switchName} must stay.");
        }

        var confirm = Rule(switchName, route).Send(false);
        return Clearance.Granted(() =>
        {
            var tookRoom = MayExist(switchName, route);
            confirm();
            if (tookRoom && !MayExist(switchName, route))
            {
                Array.ForEach(EntriesOfMissing(switchName, route), freed => Take(freed.Switch, -freed.Entries));
            }
        });
    }

    /// <summary>Counts a flow and its use of tunnels in, or with a <paramref name="sign"/> of -1 out.</summary>
    public void Charge(Flow flow, TunnelShare[] tunnels, int sign)
    {
        Take(flow.Source, tunnels is [] ? 0 : sign * costs.Of(flow.Key));
        foreach (var (route, _, share) in tunnels)
        {
            _users[route] = _users.GetValueOrDefault(route) + (share > 0 ? sign : 0);
        }
    }

    /// <summary>What a rule that is absent would take if it were there.</summary>
    private (string Switch, int Entries)[] EntriesOfMissing(string switchName, Route route) =>
    [
        (switchName, costs.PerLabel),
        (links.NodesOf(route).First(), Stops(route).Any(stop => MayExist(stop, route)) ? 0 : costs.PerTunnelStart),
    ];

    private bool MayExist(string switchName, Route route) => Rule(switchName, route).Possible.Contains(true);

    private Setting<bool> Rule(string switchName, Route route) =>
        _rules.TryGetValue((switchName, route), out var rule) ? rule : _rules[(switchName, route)] = new(false);

    private IEnumerable<string> Stops(Route route) => links.NodesOf(route).Skip(1);

    private void Take(string switchName, int entries)
    {
        if (entries != 0 && _free.ContainsKey(switchName))
        {
            _free[switchName] -= entries;
        }
    }
}
