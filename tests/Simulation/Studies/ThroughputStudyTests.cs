using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Methods;
using SwanOrleans.Simulation.Reports;
using SwanOrleans.Simulation.Studies.Throughput;
using SwanOrleans.Simulation.Tests.Support;

namespace SwanOrleans.Simulation.Tests.Studies;

public sealed class ThroughputStudyTests
{
    private const double Carried = 1 - ScaleSearch.TolerableLoss;

    /// <summary>SWAN's Figure 2 in spirit: a's shortest path blocks both other flows, and its detour blocks none.</summary>
    [Fact]
    public void Greedy_paths_waste_capacity_that_swan_uses()
    {
        // When b and c arrive, CSPF has sized their tunnels for nothing, and left a on the only links that they have.
        var scenario = Scenarios.Of(
            "ap pq qr rs sz ay:100:50 yz bp qv cr sw",
            "0,a,z,background,100",
            "5,a,z,background,100",
            "5,b,v,background,100",
            "5,c,w,background,100");

        var greedy = scenario.Play(flows => new MplsTe(flows, 16));
        var global = scenario.Play(flows => new Swan(flows, scenario, Scenarios.Cancellation));

        Assert.Equal(150, greedy.Steps[1].CarriedMbps, 1e-6);
        Assert.Equal(300, global.Steps[1].Phases[^1].Mbps, 1.5);
    }

    [Fact]
    public void A_peak_may_wait_for_a_later_lull_but_not_for_an_earlier_one()
    {
        var early = Scenarios.Of("ab", "0,a,b,background,150", "5,a,b,background,50").Study();
        var late = Scenarios.Of("ab", "0,a,b,background,50", "5,a,b,background,150").Study();

        AssertScale(1 / Carried, early, "optimal", "swan", "swanWithoutRateControl", "mplsTe", "ecmp");
        AssertScale(100 / (150 - (200 * ScaleSearch.TolerableLoss)), late, "optimal", "swanWithoutRateControl", "mplsTe", "ecmp");
    }

    [Fact]
    public void The_optimum_looks_ahead_and_that_of_each_interval_does_not()
    {
        // At first a>b is short of room. Serving the flow that ends at b looks cheaper, but the other will find b>c full later.
        var report = Scenarios.Of("ab bc", "0,a,b,background,100", "0,a,c,background,100", "5,b,c,background,100").Study();

        AssertScale(1 / Carried, report, "optimal");
        AssertScale(2 / (3 * Carried), report, "intervalOptimal");
    }

    [Fact]
    public void The_scratch_capacity_costs_swan_a_tenth_when_no_traffic_is_background()
    {
        var report = Scenarios.Of("ab", "0,a,b,elastic,50").Study();

        AssertScale(2 / Carried, report, "optimal", "mplsTe");
        AssertScale(1.8 / Carried, report, "swan");
    }

    [Fact]
    public void A_rule_limit_that_leaves_swan_one_tunnel_halves_what_it_admits()
    {
        var scenario = Scenarios.Of("ab ac cb", "0,a,b,background,100");

        AssertScale(2 / Carried, scenario.Study(), "optimal", "swan");
        AssertScale(1 / Carried, (scenario with { Planning = new() { Rules = 2 } }).Study(), "swan");
    }

    [Theory]
    [InlineData("interactive", 100 / (300 - (0.001 * 6_200)))]
    [InlineData("background", 100 * 23 / (2_500 - (0.001 * 6_200)))]
    public void The_optimum_finds_one_peak_in_a_series_whose_steps_it_must_merge(string trafficClass, double expected)
    {
        // So many pairs that the first program has few periods. All but the first offer nothing worth counting.
        var sites = Enumerable.Range(0, 200).Select(at => (char)('\u4e00' + at)).ToArray();
        var scenario = Scenarios.Of(
            string.Join(' ', sites.Select(site => $"a{site}").Prepend("ab")),
            [
                .. Enumerable.Range(0, 60).Select(at => $"{5 * at},a,b,{trafficClass},{(at == 37 ? 300 : 100)}"),
                .. sites.Select(site => $"0,a,{site},background,1e-6"),
            ]);

        Assert.Equal(expected, Optimum.Of(Timeline.Of(scenario), Scenarios.Cancellation).Scale, 1e-5);
    }

    [Fact]
    public void Demand_with_no_path_is_left_out_and_noted()
    {
        var report = Scenarios.Of("ab", "0,a,b,background,75", "0,b,a,background,25").Study();

        AssertScale(100 / 75.0 / Carried, report, "optimal", "swan", "ecmp");
        Assert.Contains(report.Notes, note => note.StartsWith("25% of the demand is left out", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("0,a,b,background,0", "capacity", "nothing to carry")]
    [InlineData("0,a,b,elastic,1", "fairness", "background traffic")]
    [InlineData("0,a,b,elastic,1", "frequency", "no update")]
    public void A_study_that_the_demands_do_not_allow_says_why(string demand, string study, string expected) =>
        Assert.Contains(expected, Assert.Throws<ScenarioException>(() => Scenarios.Of("ab", demand).Study(study)).Message);

    [Fact]
    public void Mpls_shares_a_link_by_demand_and_swan_fairly()
    {
        // At 1.5 times what fits, the flows ask for 30 and 120. Fair rates are 30 and 70, and proportional ones 20 and 80.
        var study = Scenarios.Of("xp:900 yp:900 pz", "0,x,z,background,20", "0,y,z,background,80").Study("fairness").Studies[0];

        Assert.Equal(["0.0%", "100.0%"], study.Headlines.Select(headline => headline.Ours));
        Assert.Equal([67, 114], study.Figures[0].Series[1].Points.Select(point => point.X).Rounded(0));
    }

    [Fact]
    public void A_data_plane_that_is_not_updated_cannot_follow_demand_onto_a_second_path()
    {
        var scenario = Scenarios.Of("ab ac cb", "0,a,b,background,50", "5,a,b,background,200");

        var report = (scenario with { HostDelay = TimeSpan.FromMilliseconds(1) }).Study("frequency");

        var kept = report.Studies[0].Figures.Single(figure => figure.Key == "throughput").Series[0].Points;
        Assert.Equal([100, 60, 60, 60, 60], kept.Select(point => point.Y).Rounded(0));
    }

    [Fact]
    public void The_report_is_the_same_on_any_number_of_threads()
    {
        var scenario = Scenarios.Of("ab ac cb bc", "0,a,b,elastic,70", "0,a,c,background,90", "5,a,b,elastic,99", "5,b,c,interactive,20");

        Assert.Equal(ReportJson.Write((scenario with { Threads = 1 }).Study()), ReportJson.Write((scenario with { Threads = 4 }).Study()));
    }

    private static void AssertScale(double expected, Report report, params string[] methods) => Assert.All(methods, method =>
        Assert.InRange(report.ScaleOf(method), expected / (1 + ScaleSearch.Resolution + 1e-6), expected * (1 + 1e-6)));
}
