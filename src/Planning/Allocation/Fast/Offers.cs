using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// For each flow, an unused candidate that is worth trying. They are all found from one snapshot of the link costs, so the answer is the
/// same on any number of threads. Paths are compared on the links that they do not share, since costs span many orders of magnitude.
/// </summary>
internal sealed class Offers(Routing routing, ChoiceTable[] tables, Workers workers)
{
    private readonly ClassProblem _problem = routing.Problem;
    private readonly int[] _offers = new int[routing.Problem.FlowCount];
    private int _searches;

    /// <summary>A candidate, or <see cref="Routing.None"/>.</summary>
    public ref int this[int flow] => ref _offers[flow];

    /// <param name="ratio">The links that an offer avoids must cost this many times those that it adds.</param>
    public void Find(double[] costs, double ratio)
    {
        _searches++;
        workers.For(tables.Length, table => Find(table, costs, ratio));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(int table, double[] costs, double ratio)
    {
        Span<double> savings = stackalloc double[ChoiceTable.Lanes];
        var (lowBits, highBits) = (Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128) << 8);
        var firstFlow = table * ChoiceTable.FlowsPerTable;
        for (var flow = firstFlow; flow < Math.Min(firstFlow + ChoiceTable.FlowsPerTable, _offers.Length); flow++)
        {
            var (best, bestSaving) = (Routing.None, 0.0);
            var (first, end) = _problem.CandidatesOf(flow);
            var own = TunnelInTurn(flow) - first;
            var links = tables[table].Links(flow);
            for (var page = first; own >= 0 && page < end; page += ChoiceTable.Lanes)
            {
                var ownMasks = tables[table].Masks(flow, own)[..links.Length];
                var masks = tables[table].Masks(flow, page - first)[..links.Length];
                Vector512<double> lowAdded = default, highAdded = default, lowAvoided = default, highAvoided = default;
                for (var index = 0; index < links.Length; index++)
                {
                    // All ones on a link of the tunnel, where the candidates that differ from it are those without the link.
                    var onTunnel = Vector512.Create(-(long)((ownMasks[index] >> (own & (ChoiceTable.Lanes - 1))) & 1));
                    var differing = Vector512.Create((long)masks[index]) ^ onTunnel;
                    var cost = Vector512.Create(costs[links[index]]);
                    var (avoided, added) = (cost & onTunnel.AsDouble(), Vector512.AndNot(cost, onTunnel.AsDouble()));
                    var low = Vector512.Equals(differing & lowBits, lowBits).AsDouble();
                    var high = Vector512.Equals(differing & highBits, highBits).AsDouble();
                    (lowAdded, highAdded) = (lowAdded + (added & low), highAdded + (added & high));
                    (lowAvoided, highAvoided) = (lowAvoided + (avoided & low), highAvoided + (avoided & high));
                }

                var cheaper = Vector512.GreaterThan(lowAvoided, lowAdded * ratio).ExtractMostSignificantBits()
                    | (Vector512.GreaterThan(highAvoided, highAdded * ratio).ExtractMostSignificantBits() << 8);
                (lowAvoided - (lowAdded * ratio)).CopyTo(savings);
                (highAvoided - (highAdded * ratio)).CopyTo(savings[8..]);
                for (cheaper &= (1UL << Math.Min(ChoiceTable.Lanes, end - page)) - 1; cheaper != 0; cheaper &= cheaper - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(cheaper);
                    if (savings[lane] > bestSaving && routing.Mbps[page + lane] == 0)
                    {
                        (best, bestSaving) = (page + lane, savings[lane]);
                    }
                }
            }

            _offers[flow] = best;
        }
    }

    // Each search tries to improve on another of a split flow's tunnels.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TunnelInTurn(int flow)
    {
        var tunnel = routing.FirstTunnel(flow);
        if (routing.IsSplit(flow))
        {
            var count = 0;
            for (var other = tunnel; other != Routing.None; other = routing.NextTunnel(other))
            {
                count++;
            }

            for (var skipped = _searches % count; skipped > 0; skipped--)
            {
                tunnel = routing.NextTunnel(tunnel);
            }
        }

        return tunnel;
    }
}
