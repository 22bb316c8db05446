using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// The candidates of a run of flows, turned on their side: for each flow the links that some but not all of its candidates cross, and for
/// each of those a bit for each candidate. A page of sixteen candidates can then be priced at once, a vector lane each.
/// </summary>
internal sealed class ChoiceTable
{
    public const int FlowsPerTable = 512;
    public const int Lanes = 16;

    private readonly int[] _firstLink = new int[FlowsPerTable + 1];
    private readonly int[] _firstMask = new int[FlowsPerTable + 1];
    private readonly int[] _links;
    private readonly ushort[] _masks;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChoiceTable(ClassProblem problem, int firstFlow)
    {
        var (links, masks) = (new List<int>(16 * FlowsPerTable), new List<ushort>(16 * FlowsPerTable));
        var (crossed, maskOf) = (new int[problem.LinkCount + 1], new ushort[problem.LinkCount]);
        var crossings = new int[problem.LinkCount];
        for (var flow = firstFlow; flow < Math.Min(firstFlow + FlowsPerTable, problem.FlowCount); flow++)
        {
            var (first, end) = problem.CandidatesOf(flow);
            var count = 0;
            for (var candidate = first; candidate < end; candidate++)
            {
                var bit = (ushort)(candidate - first < Lanes ? 1 << (candidate - first) : 0);
                foreach (var link in problem.LinksOf(candidate))
                {
                    crossed[count] = link;
                    count += crossings[link]++ == 0 ? 1 : 0;
                    maskOf[link] |= bit;
                }
            }

            var start = links.Count;
            foreach (var link in crossed.AsSpan(0, count))
            {
                if (crossings[link] < end - first)
                {
                    links.Add(link);
                    masks.Add(maskOf[link]);
                }

                (crossings[link], maskOf[link]) = (0, 0);
            }

            for (var page = first + Lanes; page < end; page += Lanes)
            {
                AddPage(problem, page, Math.Min(page + Lanes, end), links[start..], masks, maskOf);
            }

            (_firstLink[flow - firstFlow + 1], _firstMask[flow - firstFlow + 1]) = (links.Count, masks.Count);
        }

        (_links, _masks) = (links.ToArray(), masks.ToArray());
    }

    public static ChoiceTable[] Build(ClassProblem problem, Workers workers)
    {
        var tables = new ChoiceTable[(problem.FlowCount + FlowsPerTable - 1) / FlowsPerTable];
        workers.For(tables.Length, table => tables[table] = new(problem, table * FlowsPerTable));
        return tables;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Links(int flow)
    {
        var place = (uint)flow % FlowsPerTable;
        return _links.AsSpan(_firstLink[place], _firstLink[place + 1] - _firstLink[place]);
    }

    /// <summary>For each of the flow's links, the bits of the page that has its <paramref name="choice"/>-th candidate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ushort> Masks(int flow, int choice)
    {
        var place = (uint)flow % FlowsPerTable;
        var count = _firstLink[place + 1] - _firstLink[place];
        return _masks.AsSpan(_firstMask[place] + (choice / Lanes * count), count);
    }

    private static void AddPage(ClassProblem problem, int first, int end, List<int> links, List<ushort> masks, ushort[] maskOf)
    {
        for (var candidate = first; candidate < end; candidate++)
        {
            foreach (var link in problem.LinksOf(candidate))
            {
                maskOf[link] |= (ushort)(1 << (candidate - first));
            }
        }

        masks.AddRange(links.Select(link => maskOf[link]));
        Array.Clear(maskOf);
    }
}
