using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class PipelineTests
{
    [Fact]
    public async Task The_matching_rule_of_highest_priority_wins_whatever_its_mask()
    {
        await using var rig = new Rig("a-b a-c");
        var a = await rig.AcceptMasterAsync("a");
        rig.Send("a", "b", 10);

        await a.ApplyAsync(Add(5, To("b"), Out(2)), Add(4, Match.Any, Out(3)), Add(9, To("b") with { IpDscp = 8 }, Out(3)));
        Assert.Equal((10, 0), Loads(rig));
        await a.ApplyAsync(Add(6, new Match { InPort = 1 }, Out(3)));
        Assert.Equal((0, 10), Loads(rig));
    }

    [Theory]
    [InlineData(GroupType.Select, 75, 25, 100)]
    [InlineData(GroupType.FastFailover, 100, 0, 100)]
    [InlineData(GroupType.All, 100, 100, 100)]
    public async Task A_group_divides_by_its_type_and_skips_a_port_that_is_down(GroupType type, double toB, double toC, double afterwards)
    {
        await using var rig = new Rig("a-b a-c");
        var a = await rig.AcceptMasterAsync("a");
        var group = Group(GroupModCommand.Add, 1, (3, 2), (1, 3));
        await a.ApplyAsync(group with { Group = group.Group with { Type = type } }, Add(To("b"), new GroupAction(1)));

        rig.Send("a", "b", 100);
        Assert.Equal((toB, toC), Loads(rig));
        rig.Emulated.SetLinkUp("b>a", false);
        Assert.Equal((0, afterwards), Loads(rig));
    }

    public static TheoryData<string> Faults => [.. Broken.Keys];

    /// <summary>Rules for the switch b, in a line of a, b and c, that traffic for c must pass.</summary>
    private static Dictionary<string, Message[]> Broken => new()
    {
        ["meets no rule in table 0 at switch b"] = [],
        ["is dropped by a rule at switch b"] = [Add(To("c"))],
        ["is delivered to the wrong site at switch b"] = [Add(To("c"), Out(1))],
        ["goes round a loop at switch a"] = [Add(To("c"), Out(Pipeline.InPort))],
        ["goes round a loop at switch b"] = [Add(Match.Any, new PushMplsAction(), Out(Pipeline.InPort))],
        ["is sent back out of port 2 at switch b"] = [Add(To("c"), Out(2))],
        ["is sent to port 9, which does not exist at switch b"] = [Add(To("c"), Out(9))],
        ["meets an MPLS action but has no label at switch b"] = [Add(To("c"), new PopMplsAction(), Out(3))],
        ["reaches the hosts still under label 16 at switch c"] = [Add(To("c"), new PushMplsAction(), new SetMplsLabelAction(16), Out(3))],
        ["finds no bucket to take in group 1 at switch b"] = [Group(GroupModCommand.Add, 1, (0, 3)), Add(To("c"), new GroupAction(1))],
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task Traffic_that_does_not_arrive_is_a_breach_that_says_why(string fault)
    {
        await using var rig = new Rig("a-b:1e6 b-c");
        await (await rig.AcceptMasterAsync("a")).ApplyAsync(Add(1, Match.Any, Out(2)), Add(new Match { InPort = 2 }, Out(Pipeline.InPort)));
        await (await rig.AcceptMasterAsync("b")).ApplyAsync(Broken[fault]);
        await (await rig.AcceptMasterAsync("c")).ApplyAsync(Add(Match.Any, Out(1)));

        rig.Send("a", "c", 1);

        Assert.Equal([new Breach(2, $"Traffic of a>c/interactive {fault}.")], rig.Observer.Breaches);
    }

    private static (double ToB, double ToC) Loads(Rig rig) => (rig.Observer.LoadMbps("a>b"), rig.Observer.LoadMbps("a>c"));
}
