using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Turns the operations of a run at held rates into moves, and finds the peak load that they reach.</summary>
internal sealed class MoveLog(Transition transition)
{
    private readonly Dictionary<string, HeldFlow> _flows = transition.Flows.ToDictionary(flow => flow.Name);
    private readonly Dictionary<string, (double RateMbps, ImmutableArray<Tunnel> Split)> _states = [];
    private readonly LinkLoads _loads = LinkLoads.Of(transition, transition.StartMbps);
    private readonly double[] _countedMbps = [.. transition.StartMbps];
    private double _peakLoad;

    public DynamicUpdate Of(string method, ImmutableArray<TimedOperation> operations)
    {
        _peakLoad = _loads.PeakLoad(transition.Links);
        var moves = ImmutableArray.CreateBuilder<Move>();
        var underWay = new PriorityQueue<Move, double>();
        foreach (var (operation, startMs, endMs) in operations)
        {
            if (MoveOf(operation, startMs, endMs) is { } move)
            {
                while (underWay.TryPeek(out _, out var firstEndMs) && firstEndMs <= startMs)
                {
                    Count(underWay.Dequeue(), hasEnded: true);
                }

                Count(move, hasEnded: false);
                underWay.Enqueue(move, endMs);
                moves.Add(move);
            }
        }

        return new(method, _peakLoad, moves.ToImmutable());
    }

    private Move? MoveOf(Operation operation, double startMs, double endMs)
    {
        if (((operation as SetSplit)?.Flow ?? (operation as SetRate)?.Flow)?.Name is not { } name)
        {
            return null;
        }

        var flow = _flows[name];
        var known = _states.TryGetValue(name, out var state);
        var rateMbps = (operation as SetRate)?.RateMbps ?? (known ? state.RateMbps : flow.HeldMbps);
        var split = (operation as SetSplit)?.Tunnels ?? (known ? state.Split : transition.SplitOf(flow, transition.StartMbps).Tunnels);
        _states[name] = (rateMbps, split);
        var scale = rateMbps / split.Sum(tunnel => tunnel.RateMbps);
        return new(name, startMs, endMs, [.. split.Select(tunnel => tunnel with { RateMbps = tunnel.RateMbps * scale })]);
    }

    private void Count(Move move, bool hasEnded)
    {
        var flow = _flows[move.Flow];
        for (var number = flow.FirstTunnel; number < flow.EndTunnel; number++)
        {
            var (tunnel, afterMbps) = (transition.Tunnels[number], 0.0);
            foreach (var (route, rateMbps) in move.Tunnels)
            {
                afterMbps += route.Equals(tunnel.Route) ? rateMbps : 0;
            }

            var nowMbps = hasEnded ? afterMbps : Math.Max(afterMbps, _countedMbps[number]);
            _loads.Add(tunnel, nowMbps - _countedMbps[number]);
            _countedMbps[number] = nowMbps;
            foreach (var link in tunnel.Links)
            {
                var capacityMbps = transition.Links[link].CapacityMbps;
                _peakLoad = Math.Max(_peakLoad, capacityMbps > 0 ? _loads.Mbps[LinkLoads.TotalGauge(link)] / capacityMbps : 0);
            }
        }
    }
}
