using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Methods;
using SwanOrleans.Simulation.Tests.Support;

namespace SwanOrleans.Simulation.Tests.Engine;

public sealed class PlayerTests
{
    [Fact]
    public void A_full_link_drops_the_lowest_class_and_only_interactive_traffic_is_lost_for_good()
    {
        var scenario = Scenarios.Of("ab", "0,a,b,interactive,120", "0,a,b,elastic,30", "0,a,b,background,90", "5,a,b,interactive,20");

        var outcome = ByEcmp(scenario);

        Assert.Equal([120, 30, 50], outcome.CarriedMegabits.Select(megabits => megabits / 300).Rounded());
        Assert.Equal([120, 40], outcome.Steps.Select(step => step.WaitingMegabits / 300).Rounded());
        Assert.Equal(20 * 300, outcome.DroppedMegabits, 1e-6);
        Assert.Equal((20 + 40) / 260.0, outcome.LostShare, 1e-9);
    }

    [Fact]
    public void A_sender_that_one_link_holds_back_wastes_no_other()
    {
        var outcome = ByEcmp(Scenarios.Of("ab bc:10", "0,a,c,background,100", "0,a,b,background,100"));

        Assert.Equal([10, 90], outcome.CarriedMegabits.Select(megabits => megabits / 300).Rounded());
    }

    [Fact]
    public void Ecmp_divides_at_each_hop_and_not_by_path()
    {
        var outcome = ByEcmp(Scenarios.Of("ab ac bd be cf dz ez fz", "0,a,z,background,80"));

        Assert.Equal([20, 20, 40], "def".Select(site => outcome.LoadsMbps[($"{site}", "z")]).Rounded());
    }

    [Fact]
    public void Uneven_intervals_count_by_their_length()
    {
        var outcome = ByEcmp(Scenarios.Of("ab", "0,a,b,background,400", "1,a,b,background,70", "11,a,b,background,0"));

        Assert.Equal([60, 300, 300, 300, 300], outcome.Steps.Select(step => step.Step.Seconds));
        Assert.Equal([18_000, 9_000, 0, 0, 0], outcome.Steps.Select(step => step.WaitingMegabits).Rounded());
    }

    [Theory]
    [InlineData(0, 50)]
    [InlineData(2, 38)]
    [InlineData(60, 70)]
    public void A_series_starts_over_for_the_run_out_and_at_most_once(int minutes, double waitingMbps)
    {
        var scenario = Scenarios.Of("ab", "0,a,b,background,70", "5,a,b,background,150");

        var outcome = ByEcmp(scenario with { RunOut = TimeSpan.FromMinutes(minutes) });

        Assert.Equal(300 * waitingMbps, outcome.Steps[^1].WaitingMegabits, 1e-6);
    }

    [Fact]
    public void Swan_holds_a_rising_flow_for_the_update_and_then_catches_up()
    {
        var scenario = Scenarios.Of("ab:100:50", "0,a,b,background,20", "5,a,b,background,60");

        var outcome = BySwan(scenario with { HostDelay = TimeSpan.FromSeconds(10) });

        // A round trip for the survey, a second to plan, and a round trip and the hosts' delay for the new rate.
        var (update, rest) = (outcome.Steps[1].Phases[0], outcome.Steps[1].Phases[1]);
        Assert.Equal(11.2, update.Seconds, 0.01);
        Assert.Equal(20, update.Mbps, 0.01);
        Assert.Equal(60 + (40 * 11.2 / 288.8), rest.Mbps, 0.01);
        Assert.Equal(0, outcome.LostShare, 1e-9);
    }

    [Fact]
    public void Swan_keeps_room_for_the_interactive_traffic_that_it_predicted()
    {
        var outcome = BySwan(
            Scenarios.Of("ab", "0,a,b,interactive,40", "0,a,b,background,60", "5,a,b,interactive,10", "5,a,b,background,90"));

        Assert.Equal([100, 70], outcome.Steps.Select(step => step.CarriedMbps).Rounded());
    }

    [Fact]
    public void Swan_loses_what_it_sends_into_a_failed_link_until_its_update_ends()
    {
        var scenario = Scenarios.Of("ab ac cb", "0,a,b,interactive,50");

        var outcome = BySwan(scenario with { Outages = [new("a>b", TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(2))] });

        Assert.Equal([60, 120, 120], outcome.Steps.Select(step => step.Step.Seconds));
        Assert.InRange(outcome.Steps[1].Phases[0].Seconds, 1.001, 1.1);
        Assert.Equal(50 * outcome.Steps[1].Phases[0].Seconds, outcome.DroppedMegabits, 1e-6);
        Assert.Equal(20, outcome.LoadsMbps[("c", "b")], 0.1);
    }

    [Fact]
    public void Auto_bandwidth_follows_a_rise_a_step_late_and_holds_it_for_15_minutes()
    {
        var timeline = Timeline.Of(Scenarios.Of("ab", [.. "1911111".Select((mbps, at) => $"{5 * at},a,b,background,{mbps}")]));
        var recent = new RecentDemand();

        Assert.Equal([1, 1, 9, 9, 9, 1, 1], timeline.Steps.Select(step => recent.Next(step, new(step.DemandMbps, [0]))[0]).ToArray());
    }

    [Fact]
    public void Mpls_gives_the_short_path_to_the_higher_class_and_spreads_a_flow_that_fits_no_one_path()
    {
        var outcome = Scenarios.Of("ab ac cb", "0,a,b,background,120", "0,a,b,interactive,70").Play(flows => new MplsTe(flows, 4));

        Assert.Equal([100, 90], new[] { outcome.LoadsMbps[("a", "b")], outcome.LoadsMbps[("a", "c")] }.Rounded());
        Assert.Equal(0, outcome.LostShare, 1e-9);
    }

    /// <summary>SWAN's Figure 3 in spirit: x has two paths and y one, and each link is fair to the flows that it sees.</summary>
    [Fact]
    public void Fair_links_do_not_make_a_fair_network()
    {
        var scenario = Scenarios.Of("xp:900 xq:900 yp:900 pz qz", "0,x,z,background,400", "0,y,z,background,200");

        Assert.Equal([150, 50], ByEcmp(scenario).CarriedMegabits.Select(megabits => megabits / 300).Rounded());
        Assert.Equal([100, 100], BySwan(scenario).CarriedMegabits.Select(megabits => megabits / 300).Rounded(0));
    }

    private static Outcome ByEcmp(Scenario scenario) => scenario.Play(flows => new Ecmp(flows, _ => 1));

    private static Outcome BySwan(Scenario scenario) => scenario.Play(flows => new Swan(flows, scenario, Scenarios.Cancellation));
}
