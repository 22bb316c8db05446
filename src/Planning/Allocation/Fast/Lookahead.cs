using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// Brings the next flows' data into the processor's cache. Flows take their turns in a shuffled order, so each turn would wait for
/// memory several times in a row. Read in one tight loop, the waits of many flows overlap.
/// </summary>
internal sealed class Lookahead(Routing routing, Offers offers, ChoiceTable[] tables)
{
    private const int Flows = 64;
    private const int IntsPerLine = 16;

    /// <summary>What was read, added up so that the compiler keeps the reads.</summary>
    public long Sum { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Before(ReadOnlySpan<int> flows, int index)
    {
        if (index % Flows == 0)
        {
            Read(flows.Slice(index, Math.Min(Flows, flows.Length - index)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(ReadOnlySpan<int> flows)
    {
        var (problem, sum) = (routing.Problem, 0L);
        foreach (var flow in flows)
        {
            var tunnel = Math.Max(0, routing.FirstTunnel(flow));
            sum += problem.PathOfCandidate[tunnel] + routing.NextTunnel(tunnel) + Bits(routing.Mbps[tunnel]);
            sum += Bits(routing.Mbps[Math.Max(0, offers[flow])]) + Bits(routing.FlowMbps[flow]);
            sum += Bits(problem.Weight[flow]) + Bits(problem.DemandMbps[flow]) + problem.FirstCandidate[flow];
        }

        foreach (var flow in flows)
        {
            var links = problem.LinksOf(Math.Max(0, routing.FirstTunnel(flow)));
            sum += links[0] + links[^1];
        }

        foreach (var flow in flows)
        {
            var table = tables[flow / ChoiceTable.FlowsPerTable];
            if (offers[flow] != Routing.None && table.Links(flow) is [_, ..] links)
            {
                sum += links[0] + links[Math.Min(IntsPerLine, links.Length - 1)] + links[^1] + table.Masks(flow, 0)[0];
            }
        }

        Sum += sum;
    }

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);
}
