using SwanOrleans.Planning.Updates.Congestion;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies;
using SwanOrleans.Simulation.Studies.Congestion;
using static SwanOrleans.Simulation.Tests.Support.SmallUpdates;

namespace SwanOrleans.Simulation.Tests.Studies.Congestion;

public sealed class ComparisonTests
{
    private static readonly CongestionStudy SmallStudy = new(new([12, 20], UsualStages: 2, SweptFlows: [12], MostStages: 2));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true, 1, 1.1, 1.1)]
    [InlineData(true, 3, 1.0, 1.0)]
    [InlineData(false, 1, 1.1, 1.2)]
    [InlineData(false, 2, 1.0667, 1.2)]
    public void Of_Figure1OfThePaper_FindsTheKnownPeaks(bool splittable, int stages, double lowerBound, double lowest)
    {
        var result = Compare(ThreeFlows.WithSplittable(splittable), stages);

        // Each flow changes its ingress rule, gets two rules and gives up two. All three may meet on b>e.
        Assert.Equal(new Cost(PeakLoad: 2, RuleOperations: 15, CongestedFlows: 3, Stages: 0), result.OneShot);
        Assert.True(result.IsProved);
        Assert.Equal(lowerBound, result.LowerBound, 1e-4);
        Assert.Equal(lowest, result.Exact!.PeakLoad, 1e-4);
        Assert.Equal(lowest, result.Greedy.PeakLoad, 1e-4);
    }

    [Fact]
    public void Of_RandomFlows_NoHeuristicBeatsTheExactSolution()
    {
        var source = new RandomFlows(Mesh(400), Cancellation);

        var results = Enumerable.Range(1, 4).Select(seed => Compare(source.Draw(24, new(seed), Cancellation), 1 + (seed % 2))).ToList();

        Assert.Contains(results, result => result.Exact!.PeakLoad < result.OneShot.PeakLoad - 0.01);
        Assert.All(results, result =>
        {
            Cost[] others = [result.OneShot, result.Rounding, result.Greedy, result.Insertion];
            Assert.True(result.IsProved);
            Assert.InRange(result.Exact!.PeakLoad, result.LowerBound - 1e-4, others.Min(cost => cost.PeakLoad) + 2e-4);
        });
    }

    [Fact]
    public void Exact_OutOfNodes_ClaimsNoProof()
    {
        var (from, to) = ThreeFlows.WithSplittable(false);

        var (update, isProved) = new PeakComparison(from, to, 0, Cancellation).Exact(steps: 3, mostNodes: 0);

        Assert.False(isProved);
        Assert.InRange(update.PeakLoad, 1.2, 2);
    }

    [Fact]
    public void Bounded_SwapOnFullLinks_HalvesThriceWhereSwanTakesNineSteps()
    {
        var change = Swap(1500);

        var (insertion, swan) = BoundedComparison.Of(new(change.From, change.To, 0, Cancellation), change, Cancellation);

        Assert.Equal(BoundedComparison.MaxLoad, insertion.PeakLoad, 1e-4);
        Assert.Equal((7, 8, 0), (insertion.Stages, swan!.Stages, swan.CongestedFlows));
    }

    [Fact]
    public void Study_OnOneThreadOrTwo_GivesOneReport() => Assert.Equal(
        ReportJson.Write(SmallStudy.Of(Mesh(400) with { Threads = 1, Trials = 1 })),
        ReportJson.Write(SmallStudy.Of(Mesh(400) with { Threads = 2, Trials = 1 })));

    [Theory]
    [InlineData(0, "Give demands")]
    [InlineData(0.001, "--scale")]
    public void Study_UnfitScenario_NamesTheCure(double demandMbps, string cure) =>
        Assert.Contains(cure, Assert.Throws<ScenarioException>(() => SmallStudy.Of(Mesh(demandMbps))).Message);

    private static Comparison Compare(PlanChange change, int stages) =>
        Comparison.Of(new(change.From, change.To, 0, Cancellation), change.To.Links, stages);
}
