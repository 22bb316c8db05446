using SwanOrleans.Model;
using SwanOrleans.Simulation.Studies.Bursts;
using static SwanOrleans.Simulation.Tests.Support.SmallSeries;

namespace SwanOrleans.Simulation.Tests.Studies;

public sealed class BurstsStudyTests
{
    // The optimum halves the flow over the two ways. The balancer cannot split it, and gains nothing by moving it.
    [Fact]
    public void OnePairOnTwoWays_LoadsThemHalfAsMuchSplitAsWhole()
    {
        var report = Sending(Triangle, TrafficClass.Background, 100, 100, 200).Run("bursts");

        Assert.Equal([10.0, 20, 20, 10], report.Points("peaks", "highest").Skip(1).Select(point => Math.Round(point.Y, 1)));
        Assert.Equal([7.5, 15, 15, 7.5], report.Points("peaks", "mean").Skip(1).Select(point => Math.Round(point.Y, 1)));
        Assert.InRange(report.Points("peaks", "highest")[0].Y, 9.99, 11.01);
    }

    [Fact]
    public void ASeriesThatWouldNotFit_IsScaledToAQuarter() =>
        Assert.Equal(25, Sending(OneLink, TrafficClass.Elastic, 5000, 5000).Run("bursts").Points("peaks", "mean")[0].Y, 0.2);

    [Fact]
    public void Playback_SendsOnlyTheExcessByTheBurstRoute()
    {
        var flow = new PlannedFlow(
            new(new("a", "b", TrafficClass.Interactive), 100), 100, [new(new(["x"]), 100), new(new(["y"]), 0) { BurstShare = 1 }]);
        var plan = new Plan([new("x", "a", "b", 1000, 1), new("y", "a", "b", 1000, 5)], [flow]);

        Assert.Equal(new(0.05, 1), Playback.Of(plan, [50]));
        Assert.Equal(new(0.3, 4), Playback.Of(plan, [400]));
    }

    [Fact]
    public void AChangeOfSplit_ReroutesOneFlow_AndMovesOnlyThePartThatChanges()
    {
        static PlannedFlow Split(double xMbps, double yMbps) =>
            new(new(new("a", "b", TrafficClass.Interactive), 1), xMbps + yMbps, [new(new(["x"]), xMbps), new(new(["y"]), yMbps)]);
        var (before, after) = (new Plan([], [Split(3, 1), Split(1, 1)]), new Plan([], [Split(2, 6), Split(5, 5)]));

        Assert.Equal((1, 0.125), (Playback.Rerouted(before, after), Playback.Moved(before, after, [100, 300])));
    }

    [Fact]
    public void Forecast_KnowsOnlyThePast()
    {
        var forecast = PredictedInterval.Of(Sending(OneLink, TrafficClass.Interactive, 30, 10, 500).Intervals, scale: 2)[2];

        Assert.Equal((20.0, 1000.0), (forecast.Last[0].DemandMbps, forecast.Known[0].DemandMbps));
        Assert.InRange(forecast.Predicted[0].PeakMbps!.Value, 59, 60);
    }

    [Fact]
    public void Greedy_MovesTheFirstFlowOffASharedLink_AndThenRests()
    {
        Demand[] demands = [new("a", "b", TrafficClass.Interactive, 1), new("a", "b", TrafficClass.Elastic, 1)];
        var balancer = new GreedyBalancer(new Scenario(Triangle, [new(null, [.. demands])]).Load().Paths(2));
        var plan = balancer.Balance([300, 200]);

        Assert.Equal(["a>c c>b", "a>b"], plan.Flows.Select(planned => planned.Tunnels.Single().Route.ToString()));
        Assert.Equal(0, Playback.Rerouted(plan, balancer.Balance([300, 200])));
    }
}
