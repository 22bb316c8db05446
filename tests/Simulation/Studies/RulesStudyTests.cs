using SwanOrleans.Model;
using SwanOrleans.Simulation.Generators;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies.Rules;
using static SwanOrleans.Simulation.Tests.Support.SmallSeries;

namespace SwanOrleans.Simulation.Tests.Studies;

public sealed class RulesStudyTests
{
    // A site is an end of four of the six direct paths, and lies on all six detours.
    [Theory]
    [InlineData(3, 0)]
    [InlineData(4, 1)]
    [InlineData(9, 1)]
    [InlineData(10, 2)]
    public void StaticTunnels_OfATriangle_TakeFourRulesAndThenTen(int rules, int paths)
    {
        var workload = new Scenario(Triangle, new GeneratedTraffic { Intervals = 1 }.For(Triangle)).Load();

        Assert.Equal(paths, new StaticTunnels(workload.Paths(15)).PathsWithin(rules));
    }

    // Each of the two tunnels carries half. SWAN leaves a tenth of a table free, which here is one rule.
    [Fact]
    public void OnePair_NeedsBothItsTunnels_AndSwanARuleMore()
    {
        var report = Sending(Triangle, TrafficClass.Background, 50, 150).Run("rules");
        IEnumerable<Point> Carried(string method) => report.Points("traffic", method).Select(one => one with { Y = Math.Round(one.Y) });

        Assert.Equal([new(1, 50), new(2, 100), new(3, 100)], Carried("k shortest paths"));
        Assert.Equal([new(1, 0), new(2, 50), new(3, 100)], Carried("SWAN"));
        Assert.Equal(new Point(0, 100), Assert.Single(report.Points("stages", "3 rules")));
    }

    [Fact]
    public void OneInterval_HasTrafficButNoStages() =>
        Assert.Equal("traffic", Assert.Single(Sending(Triangle, TrafficClass.Elastic, 100).Run("rules").Studies[0].Figures).Key);
}
