using SwanOrleans.Model;
using SwanOrleans.Simulation.Generators;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies;
using static SwanOrleans.Simulation.Tests.Support.SmallSeries;

namespace SwanOrleans.Simulation.Tests.Studies;

public sealed class FullLoadTests
{
    [Fact]
    public void FullScale_FillsBothWaysWithTheMeanDemand_WhateverCannotBeReached()
    {
        var island = new Site("d", [new("d", 4, 1)], []);
        var scenario = Sending(new([.. Triangle.Sites, island], Triangle.Wires), TrafficClass.Elastic, 50, 150);
        var stranded = scenario.Intervals.Select(one => one with { Demands = one.Demands.Add(new("a", "d", TrafficClass.Elastic, 70)) });

        Assert.InRange((scenario with { Intervals = [.. stranded] }).Load().FullScale, 19.9, 20.03);
    }

    [Theory]
    [InlineData(288, 1000, 24)]
    [InlineData(288, 286, 1)]
    [InlineData(288, 50, 24)]
    [InlineData(2, 1, 1)]
    public void Runs_AreApartAndWithinTheSeries(int intervals, int trials, int longest) => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var runs = IntervalSample.Runs(intervals, trials, longest, seed);

        Assert.Equal(Math.Min(trials, intervals - 1), runs.SelectMany(run => run).Distinct().Count(at => at >= 1 && at < intervals));
        Assert.All(runs, run => Assert.InRange(run[^1] - run[0] + 1, 1, longest));
    });

    [Fact]
    public void Changes_CoverTheWholeSeries() =>
        Assert.Equal([0, 1, 2, 3], IntervalSample.Changes(4001, 4, seed: 1).Select(at => at / 1000));

    [Theory]
    [InlineData("scratch", "time column", 100.0)]
    [InlineData("oversubscription", "time column", 100.0)]
    [InlineData("bursts", "time column", 100.0)]
    [InlineData("bursts", "rates above 0", 0.0, 0.0)]
    [InlineData("rules", "rates above 0", 0.0)]
    public void AnUnfitScenario_IsRefusedWithItsCure(string study, string cure, params double[] ratesMbps) => Assert.Contains(
        cure, Assert.Throws<ScenarioException>(() => Sending(OneLink, TrafficClass.Elastic, ratesMbps).Run(study)).Message);

    [Theory]
    [InlineData("scratch")]
    [InlineData("oversubscription")]
    [InlineData("rules")]
    [InlineData("bursts")]
    public void AStudy_GivesOneReportOnAnyNumberOfThreads_AlsoWithASilentInterval(string study)
    {
        var series = new GeneratedTraffic { Intervals = 4 }.For(Triangle);
        var scenario = new Scenario(Triangle, series.SetItem(2, series[2] with { Demands = [] })) { Threads = 1 };

        Assert.Equal(ReportJson.Write(scenario.Run(study)), ReportJson.Write((scenario with { Threads = 3 }).Run(study)));
    }
}
