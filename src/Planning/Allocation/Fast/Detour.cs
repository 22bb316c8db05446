using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// The links that two paths do not share. Prices span hundreds of orders of magnitude, so two paths can be compared only on these.
/// </summary>
internal sealed class Detour(ClassProblem problem, ChoiceTable[] tables)
{
    private readonly int[] _left = new int[problem.LinkCount + 1];
    private readonly int[] _joined = new int[problem.LinkCount + 1];
    private int _leftCount;
    private int _joinedCount;

    /// <summary>The links that lose traffic when it takes the detour.</summary>
    public ReadOnlySpan<int> Left => _left.AsSpan(0, _leftCount);

    /// <summary>The links that gain it.</summary>
    public ReadOnlySpan<int> Joined => _joined.AsSpan(0, _joinedCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Between(int flow, int fromCandidate, int toCandidate)
    {
        var table = tables[flow / ChoiceTable.FlowsPerTable];
        var (from, to) = (fromCandidate - problem.FirstCandidate[flow], toCandidate - problem.FirstCandidate[flow]);
        var links = table.Links(flow);
        var fromMasks = table.Masks(flow, from)[..links.Length];
        var toMasks = table.Masks(flow, to)[..links.Length];
        var (fromLane, toLane, left, joined) = (from % ChoiceTable.Lanes, to % ChoiceTable.Lanes, _left, _joined);
        var (leftCount, joinedCount) = (0, 0);
        for (var index = 0; index < links.Length; index++)
        {
            // Every link is written, and kept only by moving on: there is no branch to mispredict.
            var (onFrom, onTo) = (fromMasks[index] >> fromLane, toMasks[index] >> toLane);
            left[leftCount] = joined[joinedCount] = links[index];
            leftCount += onFrom & ~onTo & 1;
            joinedCount += onTo & ~onFrom & 1;
        }

        (_leftCount, _joinedCount) = (leftCount, joinedCount);
    }
}
