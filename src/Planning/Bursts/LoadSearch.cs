using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Bursts;

/// <summary>
/// Reaches one goal by generating rows and columns. Each round solves the program over what has mattered so far, and then adds the rows
/// that its answer breaks and the choices that its prices favour.
/// </summary>
internal sealed class LoadSearch(BurstProblem problem, LoadGoal goal, Effort effort)
{
    /// <summary>How far dropping the solver's noise may take a routing past a limit.</summary>
    public const double Blur = 1 + 1e-5;

    private const double Exact = 1 + 1e-8;
    private const double LeastPeakGain = 1e-9;
    private const double LeastCostGain = 1e-3;
    private const int ChoicesPerRound = 100;

    private readonly double?[] _rooms = new double?[problem.LinkCount];

    /// <returns>
    /// The optimum; or, if hurried or let down by the solver, the best routing so far, which may be <paramref name="start"/>.
    /// </returns>
    public RoutedLoads Improve(double[][] start)
    {
        var first = new RoutedLoads(problem, start);
        var best = first;
        var (sets, open) = (new WorstSets(problem, best), problem.Commodities.Zip(start, OpenAtFirst).ToArray());
        for (var isDone = best.WorstPeak == 0; !isDone && !effort.Hurry.IsCancellationRequested;)
        {
            using var program = new LinearProgram { NeedsDuals = true, Tolerance = 1e-9 };
            var rows = new LoadRows(program, problem, goal, sets, _rooms, best.WorstPeak);
            var shares = new ShareProgram(program, rows, problem.Commodities, open, goal.Preferences);
            if (!Solves(program))
            {
                break;
            }

            var found = new RoutedLoads(problem, shares.Routing());
            var wanted = Wanted(shares);
            var harmless = goal.Preferences?.CalmLoad ?? (program.ObjectiveValue * best.WorstPeak);
            var understated = AddRows(sets, first, found, harmless);
            wanted.ForEach(choice => Open(choice.Index, choice.Choice, open, sets, found));
            isDone = !understated && wanted.Count == 0;
            if (found.FullestRoom <= Blur && goal.Allows(found, Blur)
                && (isDone || best.FullestRoom > Blur || goal.CostOf(found) < goal.CostOf(best)))
            {
                best = found;
            }
        }

        return best;
    }

    private List<int> OpenAtFirst(Commodity commodity, double[] shares)
    {
        var used = Enumerable.Range(0, shares.Length).Where(choice => shares[choice] > 0).OrderByDescending(choice => shares[choice]);
        int[] favoured = goal.Preferences is null ? [] : [0];
        return commodity.IsPinned ? [.. used] : [.. used.Union(favoured).Union(commodity.Earlier is { } earlier ? [earlier] : [])];
    }

    // The routing in hand is safe, and the plan states its true loads. To fail would leave traffic on links that may be down.
    private bool Solves(LinearProgram program)
    {
        try
        {
            return program.Solve(effort.Cancellation) == SolveOutcome.Optimal;
        }
        catch (SolverException)
        {
            return false;
        }
    }

    private List<(int Index, int Choice)> Wanted(ShareProgram shares) =>
    [
        .. Enumerable.Range(0, problem.Commodities.Length).Where(index => !problem.Commodities[index].IsPinned)
            .Select(index => (Index: index, Best: shares.BestChoice(index)))
            .Where(offer => offer.Best.Gain > (goal.Preferences is null ? LeastPeakGain : LeastCostGain))
            .OrderByDescending(offer => offer.Best.Gain)
            .Take(ChoicesPerRound)
            .Select(offer => (offer.Index, offer.Best.Choice)),
    ];

    /// <returns>Whether the program missed something that matters: a room, or a worst case above <paramref name="harmless"/>.</returns>
    private bool AddRows(WorstSets sets, RoutedLoads first, RoutedLoads found, double harmless)
    {
        var understated = false;
        foreach (var link in problem.Links)
        {
            understated |= sets.Learn(link, found) && found.Worst(link) > harmless * Exact;
            if (_rooms[link] is null && found.RoomTaken(link) > 1)
            {
                // A start that overfills a room by noise must stay a solution.
                (_rooms[link], understated) = (Math.Clamp(first.RoomTaken(link), 1, Blur), true);
            }
        }

        return understated;
    }

    private void Open(int index, int choice, List<int>[] open, WorstSets sets, RoutedLoads found)
    {
        var commodity = problem.Commodities[index];
        open[index].Add(choice);
        foreach (var (link, share) in commodity.Choices[choice].Hops)
        {
            if (share * commodity.BurstMbps > found.HiddenMbps(link))
            {
                sets.Expect(link, commodity.Flow);
            }
        }
    }
}
