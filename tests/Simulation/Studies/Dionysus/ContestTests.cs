using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;
using SwanOrleans.Planning.Updates.Scheduling;
using SwanOrleans.Simulation.Studies;
using SwanOrleans.Simulation.Studies.Dionysus;
using static SwanOrleans.Simulation.Tests.Support.SmallUpdates;

namespace SwanOrleans.Simulation.Tests.Studies.Dionysus;

public sealed class ContestTests
{
    [Theory]
    [InlineData("", 100, 200, 200)]
    [InlineData("4", 300, 400, 300)]
    [InlineData("2", 300, 400, 400)]
    public void Run_Figure2OfThePaper_TakesItsTimes(string slow, double oneShotMs, double stagedMs, double dynamicMs)
    {
        var change = Moves(_ => 10_000, (5000, "145", "15"), (5000, "215", "25"), (10_000, "325", "35"), (5000, "415", "45"));

        Assert.Equal([oneShotMs, stagedMs, dynamicMs], TimesMs(ContestOf(change.Preinstalled()), Clock(slow)));
    }

    [Fact]
    public void Run_UnderWcmp_AddsWeightsThenTagsThenRemoves()
    {
        // Only b forks. In one shot it takes the new weights and drops the old while a, c and d do their one operation each.
        // The dynamic schedule chooses the weights of b only when the rule at d is in, so it waits once more than the staged one.
        var contest = ContestOf(Moves(_ => 1000, (500, "abce", "abde")), Forwarding.Wcmp);

        Assert.Equal([200, 300, 400], TimesMs(contest, Clock()));
    }

    [Fact]
    public void Run_SwapWithASlowSwitch_OversubscribesOnlyInOneShot()
    {
        var contest = ContestOf(Swap(1000).Preinstalled());

        // p>q carries 500 Mbps too much from 100 ms, when a has acted, until 300 ms, when b has.
        Assert.Equal([12.5, 0, 0], Schedulers.Timed.Select(by => contest.Run(by, Clock(slow: "b"))!.OversubscribedMegabytes()));
    }

    [Fact]
    public void Run_AMoveThatTakesTheRoomOfACycle_DeadlocksOnlyWhenOpportunistic()
    {
        // The last two trade places through the 500 Mbps that are free on p>q, unless the first gets there before them.
        var change = Moves(link => link == "u>v" ? 500 : 1000, (500, "cz", "cpqz"), (500, "apqx", "auvx"), (500, "buvy", "bpqy"));
        var contest = ContestOf(change.Preinstalled());

        Assert.Equal([false, false, true, true], Schedulers.Safe.Select(by => contest.Run(by, Clock())!.ChangesRates));
    }

    [Fact]
    public void Run_SwapThatFitsOnlyInParts_DeadlocksOnlyWithWholeMoves()
    {
        var contest = ContestOf(Swap(1000));

        Assert.Equal([false, false, true, false], Schedulers.Safe.Select(by => contest.Run(by, Clock())!.ChangesRates));
    }

    [Fact]
    public void Run_TablesWithNoSlack_StopTheFlowWhileItsTunnelIsReplaced()
    {
        var change = Moves(_ => 1000, (1000, "abd", "acd"));
        Contest With(int slack) => new(change, new(), TestContext.Current.CancellationToken) { Room = RuleRoom.Of(change, slack) };

        // It is stopped for five operations of 100 ms: its ingress rule goes, the old tunnel, the new one comes, the rule, the rate.
        Assert.Equal(62.5, With(0).Run(Scheduler.Dynamic, Clock())!.WithheldMegabytes());
        Assert.Null(With(0).Run(Scheduler.Staged, Clock()));
        Assert.All(Schedulers.Safe, by => Assert.Equal(0, With(2).Run(by, Clock())!.WithheldMegabytes()));
    }

    [Fact]
    public void Run_AfterAFailure_CountsTheOverloadUntilTheRateHasComeDown()
    {
        var (old, next) = Moves(link => link == "a>b" ? 0 : 600, (500, "abd", "acd"));
        var both = old.Flows[0] with { RateMbps = 1000, Tunnels = old.Flows[0].Tunnels.AddRange(next.Flows[0].Tunnels) };
        var rescaled = UpdateCases.Rescaled(old with { Flows = [both] });
        var clock = new ModelledClock(_ => 100) { RoundTripMs = 50 };

        // Two links carry 400 Mbps too much for half a round trip and one operation.
        Assert.Equal([0, 1000], rescaled.Flows[0].Tunnels.Select(tunnel => tunnel.RateMbps));
        Assert.All(Schedulers.Timed, by => Assert.Equal(12.5, ContestOf(new(rescaled, next)).Run(by, clock)!.OversubscribedMegabytes()));
    }

    [Fact]
    public void Downhill_AllowsNoHopAwayFromTheDestination()
    {
        var downhill = new Downhill(Moves(_ => 1, (1, "abd", "acd"), (1, "bcd", "bacd")).From.Links);

        Assert.Equal([true, true, false, false], ((Route[])[Via("abd"), Via("acd"), Via("bcd"), Via("bacd")]).Select(downhill.Allows));
    }

    private static Contest ContestOf(PlanChange change, Forwarding forwarding = Forwarding.Tunnels) =>
        new(change, new() { Scratch = 0, Forwarding = forwarding }, TestContext.Current.CancellationToken);

    private static ModelledClock Clock(string slow = "") => new(operation => operation.Switch == slow ? 300 : 100);

    private static IEnumerable<double> TimesMs(Contest contest, ModelledClock clock) =>
        Schedulers.Timed.Select(scheduler => contest.Run(scheduler, clock)!.EndMs);
}
