namespace SwanOrleans.Planning.Updates.Congestion;

/// <summary>
/// Algorithm 3 of the congestion-minimizing update paper, which moves one unsplittable flow at a time to where it meets the least
/// congestion. The paper changes one stage at a time; here a flow's tunnels for all stages are chosen together, as a shortest path.
/// The peak never rises, unless to mend a breach of a hard limit.
/// </summary>
/// <param name="stagesMbps">Rates by stage and tunnel, which are changed in place.</param>
internal sealed class GreedyImprovement(Transition transition, PeakLimits limits, double[][] stagesMbps)
{
    private const int MostPasses = 8;

    private readonly LinkLoads[] _loads =
        [.. stagesMbps.Zip(stagesMbps.Skip(1), (before, after) => LinkLoads.During(transition, before, after))];

    /// <param name="floor">A peak that is low enough. Below it, only fewer changes count.</param>
    public void Run(double floor, CancellationToken cancellationToken)
    {
        HeldFlow[] flows =
        [
            .. transition.Flows.Where(flow => !flow.Flow.Splittable && flow.Tunnels.Count() > 1).OrderByDescending(flow => flow.HeldMbps),
        ];
        for (var (pass, gains) = (0, 1); pass < MostPasses && gains > 0; pass++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            gains = flows.Count(flow => Improve(flow, floor));
        }
    }

    private static int Change(double[] before, double[] after) => before.AsSpan().SequenceEqual(after) ? 0 : 1;

    /// <summary>The cheapest way through one option of each stage, where <paramref name="extend"/> gives the cost after a step.</summary>
    private static (double Cost, double[][] Way) Cheapest(double[][][] options, Func<double, int, double[], double[], double> extend)
    {
        (double Cost, double[][] Way)[] best = [(0, [options[0][0]])];
        for (var step = 0; step < options.Length - 1; step++)
        {
            best = Array.ConvertAll(options[step + 1], next =>
            {
                var (cost, way) = best.Select(last => (Cost: extend(last.Cost, step, last.Way[^1], next), last.Way)).MinBy(way => way.Cost);
                return (cost, (double[][])[.. way, next]);
            });
        }

        return best[0];
    }

    private bool Improve(HeldFlow flow, double floor)
    {
        var now = Array.ConvertAll(stagesMbps, stage => stage[flow.FirstTunnel..flow.EndTunnel]);
        Lay(flow, now, -1);
        var steps = Enumerable.Range(0, _loads.Length);
        var peak = Math.Max(floor, steps.Max(step => Score(flow, step, now[step], now[step + 1])));
        var changes = steps.Sum(step => Change(now[step], now[step + 1]));
        var isBetter = false;
        if (peak > floor + PeakLimits.Noise || changes > Change(now[0], now[^1]))
        {
            double[][] whole = [.. flow.Tunnels.Select(chosen => flow.Tunnels.Select(t => t == chosen ? flow.HeldMbps : 0).ToArray())];
            double[][][] options = [[now[0]], .. Enumerable.Repeat(whole, now.Length - 2), [now[^1]]];
            var lowest = Math.Max(floor, Cheapest(options, (cost, step, a, b) => Math.Max(cost, Score(flow, step, a, b))).Cost);
            var (fewest, way) = Cheapest(
                options, (cost, step, a, b) => Score(flow, step, a, b) > lowest + 1e-12 ? double.PositiveInfinity : cost + Change(a, b));
            isBetter = lowest < peak - PeakLimits.Noise || (lowest <= peak && fewest < changes);
            now = isBetter ? way : now;
        }

        Lay(flow, now, 1);
        return isBetter;
    }

    /// <summary>The worst gauge that the flow would meet in one step. Its own traffic must have been taken off.</summary>
    private double Score(HeldFlow flow, int step, double[] beforeMbps, double[] afterMbps)
    {
        var (loads, worst) = (_loads[step], 0.0);
        Add(flow, loads, beforeMbps, afterMbps, 1);
        for (var i = 0; i < beforeMbps.Length; i++)
        {
            foreach (var link in beforeMbps[i] + afterMbps[i] > 0 ? transition.Tunnels[flow.FirstTunnel + i].Links : [])
            {
                var (total, part) = (LinkLoads.TotalGauge(link), LinkLoads.ProtectedGauge(link));
                worst = Math.Max(worst, Math.Max(limits.Score(total, loads.Mbps[total]), limits.Score(part, loads.Mbps[part])));
            }
        }

        Add(flow, loads, beforeMbps, afterMbps, -1);
        return worst;
    }

    private void Lay(HeldFlow flow, double[][] way, int sign)
    {
        for (var step = 0; step < _loads.Length; step++)
        {
            Add(flow, _loads[step], way[step], way[step + 1], sign);
            if (step > 0)
            {
                way[step].CopyTo(stagesMbps[step], flow.FirstTunnel);
            }
        }
    }

    private void Add(HeldFlow flow, LinkLoads loads, double[] beforeMbps, double[] afterMbps, int sign)
    {
        for (var i = 0; i < beforeMbps.Length; i++)
        {
            if (Math.Max(beforeMbps[i], afterMbps[i]) is > 0 and var rateMbps)
            {
                loads.Add(transition.Tunnels[flow.FirstTunnel + i], sign * rateMbps);
            }
        }
    }
}
