using SwanOrleans.Model;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// Weighted max-min fairness by link prices, with no linear program. Step 1 finds the rates, step 2 the shortest paths that carry them,
/// and water-filling makes the result feasible. docs/allocators.md explains the method.
/// </summary>
internal sealed class FastAllocator : IAllocator
{
    // The part of each rate that the last water-filling leaves alone. It mends what the steps left inexact, and no more.
    private const double Kept = 0.995;

    // Step 2 is dropped if it ends with a link this far over its capacity: shorter paths are not worth that much of a rate.
    private const double TolerableOverload = 0.02;

    // Step 1 starts again from nothing if an earlier plan leaves it this far from its equilibrium.
    private const double TolerableDistance = 0.01;

    private const double ProgressOfStepOne = 0.75;

    public ClassSolution Allocate(ClassProblem problem, Effort effort)
    {
        var range = LevelRange.Of(problem);
        if (double.IsPositiveInfinity(range.Lowest))
        {
            return new(ShortestPathFill.AllDemands(problem));
        }

        var routing = new Routing(problem);
        var start = StartingPoint.Set(routing, range);
        var schedule = Schedule.For(problem, start.Disturbance);
        var workers = new Workers(effort.Threads);
        var choices = ChoiceTable.Build(problem, workers);
        var (offers, detour) = (new Offers(routing, choices, workers), new Detour(problem, choices));
        var lookahead = new Lookahead(routing, offers, choices);

        var prices = new FairPrices(routing, start.Levels, range);
        var search = new RateSearch(routing, prices, offers, detour, lookahead);
        if (FindRates(search, schedule.Alphas(prices.HighestAlpha), schedule.RateTolerance, effort) is not { } distance)
        {
            // The tunnels so far are worth having, but the rates are not yet fair.
            ProgressiveFill.Refill(routing, kept: 0);
            return new(routing.Mbps);
        }

        if (distance > TolerableDistance && problem.StartPrices is not null)
        {
            return Allocate(problem with { StartPrices = null }, effort);
        }

        var levels = prices.Levels();
        var fairTunnels = routing.Tunnels();
        var tolls = new Tolls(routing, start.TollsMs, levels, schedule.LoadTolerance);
        FindPaths(new(routing, tolls, offers, detour, lookahead), schedule, effort);
        if (tolls.HighestOverload() > TolerableOverload)
        {
            routing.Set(fairTunnels);
        }

        ProgressiveFill.Refill(routing, Kept);
        var linkPrices = new LinkPrice[levels.Length];
        for (var link = 0; link < levels.Length; link++)
        {
            linkPrices[link] = new(levels[link], start.TollsMs[link]);
        }

        return new(routing.Mbps, linkPrices);
    }

    // How far from the equilibrium it ended, or null if it was hurried.
    private static double? FindRates(RateSearch search, List<double> alphas, double tolerance, Effort effort)
    {
        var distance = 0.0;
        for (var round = 0; round < alphas.Count; round++)
        {
            if (!MayGoOn(effort, ProgressOfStepOne * round / alphas.Count))
            {
                return null;
            }

            distance = search.Round(alphas[round], tolerance);
            if (distance < tolerance && alphas[round] == alphas[^1])
            {
                break;
            }
        }

        return distance;
    }

    private static void FindPaths(LatencySearch search, Schedule schedule, Effort effort)
    {
        var rounds = schedule.Stiffnesses();
        for (var round = 0; round < rounds.Count; round++)
        {
            var (stiffness, grain) = rounds[round];
            if (!MayGoOn(effort, ProgressOfStepOne + ((1 - ProgressOfStepOne) * round / rounds.Count))
                || (search.Round(stiffness, grain) < schedule.LoadTolerance && stiffness == rounds[^1].Stiffness))
            {
                return;
            }
        }
    }

    private static bool MayGoOn(Effort effort, double done)
    {
        effort.Cancellation.ThrowIfCancellationRequested();
        effort.Progress?.Report(done);
        return !effort.Hurry.IsCancellationRequested;
    }
}
