using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// Max-min fairness on fixed tunnels, by water-filling. A <em>level</em> is a rate for each unit of weight. Each tunnel waits at a floor
/// until the common level reaches it, and rises until it has its part of the demand or one of its links is full. The result is feasible.
/// </summary>
internal sealed class ProgressiveFill
{
    private readonly ClassProblem _problem;
    private readonly CandidateRate[] _tunnels;
    private readonly double[] _weight;
    private readonly Phase[] _phase;
    private readonly double[] _leftMbps;
    private readonly double[] _risingWeight;
    private readonly int[] _risingCount;

    // The links' tunnels, link by link.
    private readonly int[] _firstUser;
    private readonly int[] _users;

    // No link fills below this level.
    private double _safeLevel = double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ProgressiveFill(Routing routing)
    {
        (_problem, _tunnels) = (routing.Problem, routing.Tunnels());
        (_weight, _phase) = (new double[_tunnels.Length], new Phase[_tunnels.Length]);
        _leftMbps = [.. _problem.CapacityMbps];
        (_risingWeight, _risingCount) = (new double[_problem.LinkCount], new int[_problem.LinkCount]);
        FullAt = new double[_problem.LinkCount];
        Array.Fill(FullAt, double.PositiveInfinity);
        _firstUser = new int[_problem.LinkCount + 1];
        foreach (var tunnel in _tunnels)
        {
            foreach (var link in _problem.LinksOf(tunnel.Candidate))
            {
                _firstUser[link]++;
            }
        }

        for (var link = 1; link < _firstUser.Length; link++)
        {
            _firstUser[link] += _firstUser[link - 1];
        }

        _users = new int[_firstUser[^1]];
    }

    private enum Phase : byte
    {
        Waiting,
        Rising,
        Done,
    }

    private double[] FullAt { get; }

    /// <summary>Trims the routing to fit, takes back all but <paramref name="kept"/> of it, and hands out what is free.</summary>
    /// <returns>The level at which each link filled, or infinity.</returns>
    public static double[] Refill(Routing routing, double kept)
    {
        var fill = new ProgressiveFill(routing);
        var (levels, events) = fill.LowerToFloors(routing, kept);
        Array.Sort(levels, events);
        fill.Raise(levels, events);
        routing.Set(fill._tunnels);
        return fill.FullAt;
    }

    // A tunnel's number is the event of its starting to rise, and the complement that of its demand being met.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Levels, int[] Events) LowerToFloors(Routing routing, double kept)
    {
        var (levels, events) = (new double[2 * _tunnels.Length], new int[2 * _tunnels.Length]);
        var fitting = new double[_problem.LinkCount];
        for (var link = 0; link < fitting.Length; link++)
        {
            fitting[link] = routing.LoadMbps[link] > _leftMbps[link] ? _leftMbps[link] / routing.LoadMbps[link] : 1;
        }

        for (var index = 0; index < _tunnels.Length; index++)
        {
            var (flow, candidate, mbps) = _tunnels[index];
            var links = _problem.LinksOf(candidate);
            var part = 1.0;
            foreach (var link in links)
            {
                part = fitting[link] < part ? fitting[link] : part;
            }

            var (weight, flowMbps) = (_problem.Weight[flow], routing.FlowMbps[flow]);
            var top = _problem.DemandMbps[flow] / weight;
            var floor = Math.Min(kept * part * flowMbps / weight, Math.BitDecrement(top));
            _weight[index] = weight * (mbps / flowMbps);
            (levels[2 * index], events[2 * index], levels[(2 * index) + 1], events[(2 * index) + 1]) = (floor, index, top, ~index);
            var floorMbps = floor * _weight[index];
            _tunnels[index] = new(flow, candidate, floorMbps);
            foreach (var link in links)
            {
                _leftMbps[link] -= floorMbps;
                _users[--_firstUser[link]] = index;
            }
        }

        return (levels, events);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Raise(double[] levels, int[] events)
    {
        var reached = 0.0;
        for (var next = 0; next < events.Length; next++)
        {
            var index = events[next] < 0 ? ~events[next] : events[next];
            while (_safeLevel < levels[next] && _phase[index] != Phase.Done)
            {
                reached = CloseFirstFull(reached, levels[next]);
            }

            if (_phase[index] == Phase.Waiting)
            {
                Start(index);
                reached = levels[next];
            }
            else if (_phase[index] == Phase.Rising)
            {
                Stop(index, reached = levels[next]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CloseFirstFull(double reached, double limit)
    {
        var first = 0;
        _safeLevel = double.PositiveInfinity;
        for (var link = 0; link < _leftMbps.Length; link++)
        {
            if (_risingCount[link] > 0 && _leftMbps[link] < _safeLevel * _risingWeight[link])
            {
                (first, _safeLevel) = (link, _leftMbps[link] / _risingWeight[link]);
            }
        }

        if (_safeLevel >= limit)
        {
            return reached;
        }

        var level = FullAt[first] = Math.Max(reached, _safeLevel);
        foreach (var index in _users.AsSpan(_firstUser[first].._firstUser[first + 1]))
        {
            if (_phase[index] == Phase.Rising)
            {
                Stop(index, level);
            }

            _phase[index] = Phase.Done;
        }

        return level;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(int index)
    {
        _phase[index] = Phase.Rising;
        var (floorMbps, weight) = (_tunnels[index].Mbps, _weight[index]);
        foreach (var link in _problem.LinksOf(_tunnels[index].Candidate))
        {
            var (leftMbps, rising) = (_leftMbps[link] += floorMbps, _risingWeight[link] += weight);
            _risingCount[link]++;
            _safeLevel = leftMbps < _safeLevel * rising ? leftMbps / rising : _safeLevel;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stop(int index, double level)
    {
        _phase[index] = Phase.Done;
        var (mbps, weight) = (level * _weight[index], _weight[index]);
        _tunnels[index] = _tunnels[index] with { Mbps = mbps };
        foreach (var link in _problem.LinksOf(_tunnels[index].Candidate))
        {
            _leftMbps[link] -= mbps;
            _risingWeight[link] = --_risingCount[link] > 0 ? _risingWeight[link] - weight : 0;
        }
    }
}
