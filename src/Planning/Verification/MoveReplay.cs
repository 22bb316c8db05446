using SwanOrleans.Model;

namespace SwanOrleans.Planning.Verification;

/// <summary>Plays moves in order of time. From a move's start to its end, each tunnel counts with the larger of its two rates.</summary>
internal sealed class MoveReplay
{
    private readonly PlanPair _pair;
    private readonly SafetyLimits _limits;
    private readonly List<string> _faults;
    private readonly LoadTally _start;
    private readonly LoadTally _loads;
    private readonly Dictionary<string, (int Move, double[] AfterMbps)> _moving = [];
    private readonly Dictionary<Route, int> _carriers = [];
    private readonly Dictionary<string, long> _entries = [];
    private readonly HashSet<int> _overloadedLinks = [];
    private readonly HashSet<string> _fullNodes = [];

    public MoveReplay(PlanPair pair, SafetyLimits limits, List<string> faults)
    {
        (_pair, _limits, _faults) = (pair, limits, faults);
        NowMbps = new double[pair.Slots.Count];
        _loads = new LoadTally(pair.Links);
        for (var slot = 0; slot < NowMbps.Length; slot++)
        {
            Set(slot, pair.OldMbps[slot], 0);
        }

        _start = _loads.Copy();
        (PeakLoad, ProtectedPeakLoad) = (_start.PeakLoad, _start.ProtectedPeakLoad);
    }

    /// <summary>By slot, the most that a tunnel may be carrying.</summary>
    public double[] NowMbps { get; }

    public double PeakLoad { get; private set; }

    public double ProtectedPeakLoad { get; private set; }

    public void Run(ImmutableArray<Move> moves)
    {
        var events = new List<(double Ms, bool Starts, int Move)>();
        foreach (var (number, (name, startMs, endMs, _)) in moves.Index())
        {
            if (!_pair.Flows.ContainsKey(name))
            {
                _faults.Add($"Flow {name} moves at {startMs} ms, but is in neither plan.");
            }
            else if (!Quantities.IsAmount(startMs) || !Quantities.IsAmount(endMs) || endMs <= startMs)
            {
                _faults.Add($"Flow {name} moves from {startMs} to {endMs} ms; a move must start at 0 or later, and take a finite time.");
            }
            else
            {
                events.AddRange((startMs, true, number), (endMs, false, number));
            }
        }

        // At one moment ends come first, so a move may use the room that another has just left.
        foreach (var (_, starts, number) in events.Order())
        {
            var move = moves[number];
            var paired = _pair.Flows[move.Flow];
            if (starts)
            {
                Start(paired, move, number);
            }
            else if (_moving.TryGetValue(move.Flow, out var moving) && moving.Move == number)
            {
                _moving.Remove(move.Flow);
                for (var slot = paired.FirstSlot; slot < paired.EndSlot; slot++)
                {
                    Set(slot, moving.AfterMbps[slot - paired.FirstSlot], move.EndMs);
                }
            }
        }
    }

    private void Start(PairedFlow paired, Move move, int number)
    {
        if (_moving.ContainsKey(move.Flow))
        {
            _faults.Add($"Flow {move.Flow} starts a move at {move.StartMs} ms, before its last has ended.");
            return;
        }

        var afterMbps = Read(paired, move);
        _moving[move.Flow] = (number, afterMbps);
        for (var slot = paired.FirstSlot; slot < paired.EndSlot; slot++)
        {
            if (afterMbps[slot - paired.FirstSlot] > NowMbps[slot])
            {
                Set(slot, afterMbps[slot - paired.FirstSlot], move.StartMs);
                CheckLinks(_pair.Slots[slot].Path, move);
            }
        }
    }

    private double[] Read(PairedFlow paired, Move move)
    {
        // A flow may be limited to less than its held rate, but never gets more.
        var where = $" in its move at {move.StartMs} ms";
        var rateMbps = Math.Min(paired.HeldMbps, move.Tunnels.Sum(tunnel => SplitCheck.Countable(tunnel.RateMbps)));
        SplitCheck.Run(paired.Flow, rateMbps, move.Tunnels, where, _faults);
        var afterMbps = new double[paired.EndSlot - paired.FirstSlot];
        _pair.ReadSplit(paired, move.Tunnels, where, afterMbps);
        return afterMbps;
    }

    private void CheckLinks(int[] path, Move move)
    {
        foreach (var link in path)
        {
            var load = _loads.LoadOf(link);
            (PeakLoad, ProtectedPeakLoad) = (Math.Max(PeakLoad, load.Total), Math.Max(ProtectedPeakLoad, load.Protected));
            if (_loads.Overload(link, _limits, _start) is { } overload && _overloadedLinks.Add(link))
            {
                _faults.Add($"When flow {move.Flow} moves at {move.StartMs} ms, {overload}.");
            }
        }
    }

    private void Set(int slot, double rateMbps, double atMs)
    {
        var (route, path, trafficClass) = _pair.Slots[slot];
        var change = Math.Sign(rateMbps) - Math.Sign(NowMbps[slot]);
        _loads.Add(path, trafficClass, rateMbps - NowMbps[slot]);
        NowMbps[slot] = rateMbps;
        if (change == 0 || _limits is { Rules: null, RulesOf: null })
        {
            return;
        }

        // Flows share a tunnel, so only the first to come and the last to leave change the tables.
        var carriers = _carriers[route] = _carriers.GetValueOrDefault(route) + change;
        foreach (var (stop, node) in (carriers == Math.Max(change, 0) ? _pair.Links.NodesOf(route) : []).Index())
        {
            var cost = stop == 0 ? _limits.Costs.PerTunnelStart : _limits.Costs.PerLabel;
            var entries = _entries[node] = _entries.GetValueOrDefault(node) + (change * cost);
            if (entries > _limits.SizeOf(node) && _fullNodes.Add(node))
            {
                _faults.Add($"At {atMs} ms, {entries} tunnels carry traffic at node {node}, which has {_limits.SizeOf(node)} rules.");
            }
        }
    }
}
