using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Studies.Oversubscription;
using static SwanOrleans.Simulation.Tests.Support.SmallSeries;

namespace SwanOrleans.Simulation.Tests.Studies;

public sealed class ScratchAndOversubscriptionTests
{
    private static readonly ControlDelays Delays = new("a", new() { ["a"] = 0, ["b"] = 10 });

    [Theory]
    [InlineData(TrafficClass.Elastic, 1)]
    [InlineData(TrafficClass.Background, 0)]
    public void Scratch_OnAFullLink_CostsItsOwnShareUnlessBackgroundFillsIt(TrafficClass trafficClass, double cost)
    {
        var report = Sending(OneLink, trafficClass, 150, 50).Run("scratch");

        Assert.All(report.Points("loss", "classes as given"), point => Assert.Equal(cost * point.X, point.Y, 0.01));
        Assert.All(report.Points("loss", "no background class"), point => Assert.Equal(point.X, point.Y, 0.01));
        Assert.All(report.Points("steps", "most"), point => Assert.Equal(1, point.Y));
    }

    // a moves at 2 ms and b at 12 ms. In between, one link has 800 Mbps too much: 8 megabits.
    [Theory]
    [InlineData(TrafficClass.Elastic, 80, 1)]
    [InlineData(TrafficClass.Background, 0, 0)]
    public void ASwapInOneShot_OverloadsALinkUntilTheFarSiteMoves(TrafficClass second, double percent, double megabytes)
    {
        var (to, update) = Swap(second);
        var met = new StepReplay(to, Delays, seed: 1).Play([update.Stages[0], update.Stages[^1]]);

        Assert.Equal(new Overloads(new(percent, megabytes), new(80, 1)), met);
    }

    [Fact]
    public void ASwapInSteps_KeepsToItsBounds()
    {
        static Overloads Play((Plan To, StagedUpdate Update) swap) => new StepReplay(swap.To, Delays, 1).Play(swap.Update.Stages);

        Assert.Equal(default, Play(Swap(TrafficClass.Elastic)));
        Assert.InRange(Play(Swap(TrafficClass.Background)).Background.Percent, 1, 11.12);
    }

    // The link x is 200 Mbps over until one flow leaves it, at 12 ms. From 14 ms y is, until the answer is back at 24 ms.
    [Fact]
    public void ASite_ChangesOneFlowAtATime_AndTheStepLastsUntilItsAnswer()
    {
        static Plan On(string link) => PlanOf(("b", TrafficClass.Elastic, link, 600), ("b", TrafficClass.Background, link, 600));
        static Stage StageOf(Plan plan) => new([.. plan.Flows.Select(planned => new FlowSplit(planned.Flow.Name, planned.Tunnels))]);
        static Overload Play(double xMbps)
        {
            var to = On("y") with { Links = On("y").Links.SetItem(2, new("x", "m", "z", xMbps, 1)) };
            return new StepReplay(to, Delays, seed: 1).Play([StageOf(On("x")), StageOf(to)]).Background;
        }

        Assert.Equal(new(20, 0.3), Play(xMbps: 1000));
        Assert.Equal(new(20, 0.25), Play(xMbps: 2000));
    }

    [Fact]
    public void TheController_SitsWhereTheFarthestSiteIsNearest()
    {
        Link[] line = [new("1", "a", "b", 1, 3), new("2", "b", "a", 1, 3), new("3", "b", "c", 1, 5), new("4", "c", "b", 1, 5)];
        var delays = ControlDelays.Of(["island", "a", "b", "c"], line);

        Assert.Equal(("b", 3.0, 0.0, 5.0), (delays.Controller, delays.MsTo("a"), delays.MsTo("b"), delays.MsTo("island")));
    }

    private static (Plan To, StagedUpdate Update) Swap(TrafficClass second)
    {
        var from = PlanOf(("a", TrafficClass.Elastic, "x", 900), ("b", second, "y", 900));
        var to = PlanOf(("a", TrafficClass.Elastic, "y", 900), ("b", second, "x", 900));
        return (to, (StagedUpdate)UpdatePlanner.Plan(from, to, new(), TestContext.Current.CancellationToken).Update!);
    }

    /// <summary>Sites a and b reach z through m, and then by link x or link y.</summary>
    private static Plan PlanOf(params (string Source, TrafficClass Class, string Link, double Mbps)[] flows) => new(
        [new("a", "a", "m", 9000, 1), new("b", "b", "m", 9000, 1), new("x", "m", "z", 1000, 1), new("y", "m", "z", 1000, 1)],
        [
            .. flows.Select(flow => new PlannedFlow(
                new(new(flow.Source, "z", flow.Class), flow.Mbps), flow.Mbps, [new(new([flow.Source, flow.Link]), flow.Mbps)])),
        ]);
}
