using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Plans;

public sealed class PlanFileTests
{
    private static readonly string PlanJson = Samples.Written(stream => PlanFile.Write(Samples.Plan, stream));
    private static readonly string UpdateJson = Samples.Written(stream => UpdateFile.Write(Samples.Update, stream));

    [Fact]
    public void A_plan_is_read_back_to_the_last_bit()
    {
        var plan = PlanFile.Parse(PlanJson, "plan");

        Assert.Equal(Samples.Plan.Links.ToList(), plan.Links.ToList());
        Assert.Equal(Samples.Plan.Flows.Select(Describe), plan.Flows.Select(Describe));
        Assert.Equal(Samples.Plan.Flows.SelectMany(flow => flow.Tunnels), plan.Flows.SelectMany(flow => flow.Tunnels));
        Assert.Equal(Samples.Plan.Timing, plan.Timing);

        static object Describe(PlannedFlow flow) => (flow.Flow, flow.RateMbps, flow.Reason);
    }

    [Fact]
    public void Link_names_are_written_as_they_are() => Assert.Contains("\"links\":[\"a>b\"]", PlanJson);

    [Fact]
    public void Keys_of_other_tools_are_passed_over() =>
        Assert.Equal(2, PlanFile.Parse(PlanJson.Replace("\"name\"", "\"note\":[{}],\"name\""), "plan").Flows.Length);

    [Theory]
    [InlineData("\"format\":1", "\"format\":2", "format 2 is newer")]
    [InlineData("\"format\":1,", "", "no 'format'")]
    [InlineData("a>b#2", "a>b", "a second link is named 'a>b'")]
    [InlineData("\"g\"", "\"f\"", "a second flow is named 'f'")]
    [InlineData("[\"a>b\"]", "[\"a>c\"]", "unknown link 'a>c'")]
    [InlineData(":1000", ":-1", "capacityMbps is '-1'")]
    [InlineData(":2000", ":1e999", "demandMbps is '1e999'")]
    [InlineData("1.5}}", "1.5}} {}", "not valid JSON")]
    public void A_fault_is_named(string good, string bad, string expected)
    {
        var error = Assert.Throws<InputException>(() => PlanFile.Parse(PlanJson.Replace(good, bad), "plan"));

        Assert.Contains(expected, Assert.Single(error.Faults).Message);
    }

    [Fact]
    public void An_update_is_read_back_and_states_its_steps()
    {
        var update = Assert.IsType<StagedUpdate>(UpdateFile.Parse(UpdateJson, "update"));

        Assert.Contains("\"steps\":1,", UpdateJson);
        Assert.Equal(("staged", 0.9, 1), (update.Method, update.PeakLoad, update.Steps));
        Assert.Equal(Tunnels(Samples.Update), Tunnels(update));

        static IEnumerable<(string, Tunnel)> Tunnels(StagedUpdate update) =>
            update.Stages.SelectMany(stage => stage.Flows).SelectMany(flow => flow.Tunnels, (flow, tunnel) => (flow.Name, tunnel));
    }

    [Fact]
    public void Moves_are_read_back_and_never_beside_stages()
    {
        var json = Samples.Written(stream => UpdateFile.Write(Samples.Moves, stream));
        var both = json.Replace("\"moves\"", "\"stages\":[],\"moves\"");

        var move = Assert.Single(Assert.IsType<DynamicUpdate>(UpdateFile.Parse(json, "update")).Moves);

        Assert.Equal(("f", 50, 150.5), (move.Flow, move.StartMs, move.EndMs));
        Assert.Equal<Tunnel>(Samples.Moves.Moves[0].Tunnels, move.Tunnels);
        Assert.Contains("\"finishedMs\":150.5,", json);
        Assert.Contains("keep one", Assert.Throws<InputException>(() => UpdateFile.Parse(both, "update")).Message);
    }

    [Fact]
    public void A_plan_is_not_taken_for_an_update() =>
        Assert.Contains("no 'stages'", Assert.Throws<InputException>(() => UpdateFile.Parse(PlanJson, "update")).Message);
}
