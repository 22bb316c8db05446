using SwanOrleans.Model;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Says why a plan carries less than was asked, and which upgrades would help. docs/whatif.md explains the method.</summary>
public sealed class Explainer
{
    private const int MostUsualTrials = 12;

    // The paths that the usual trials may go through together: a second or two of the fast allocator.
    private const int UsualEffort = 1_500_000;
    private const int CostOfLinearPrograms = 200;

    /// <summary>The most threads that one call uses. The answer does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told, from any thread, the fraction of the upgrades that have been tried.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>How many upgrades can be tried while a person waits. It goes by the size of the problem, never by the clock.</summary>
    public static int UsualTrials(Baseline baseline)
    {
        var cost = baseline.Options is { Allocator: "fast", Bursts: null } ? 1 : CostOfLinearPrograms;
        return Math.Min(MostUsualTrials, UsualEffort / cost / (baseline.Paths.Count + 1));
    }

    /// <param name="trials">The most upgrades to try. Each takes one allocation; the shortfalls take none.</param>
    /// <exception cref="Solving.SolverException">No back end could solve a linear program.</exception>
    public Explanation Explain(Baseline baseline, int trials, CancellationToken cancellationToken)
    {
        var (flows, tables) = (baseline.Plan.Flows, TableRoom.Of(baseline));
        var (shortfalls, upgrades) = (new List<FlowShortfall>(), new UpgradeSearch(baseline));
        var wanting = Enumerable.Range(0, flows.Length).Where(flow => ShortfallFinder.IsShort(flows[flow]));
        foreach (var members in wanting.GroupBy(flow => flows[flow].Flow.Class))
        {
            var room = new ClassRoom(baseline, members.Key);
            var finder = new ShortfallFinder(baseline, room, tables);
            foreach (var flow in members)
            {
                cancellationToken.ThrowIfCancellationRequested();
                shortfalls.Add(finder.Explain(flow));
                upgrades.Count(shortfalls[^1], room);
            }
        }

        return new(
            [.. shortfalls.OrderByDescending(shortfall => shortfall.ShortMbps)],
            upgrades.Try(trials, Threads, Progress, cancellationToken));
    }
}
