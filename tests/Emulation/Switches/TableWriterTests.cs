using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class TableWriterTests
{
    [Fact]
    public async Task An_add_replaces_only_the_rule_of_the_same_match_and_priority()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");

        await a.ApplyAsync(Add(1, To("b"), Out(2)), Add(2, To("b"), Out(2)), Add(1, To("b"), Out(3)));

        Assert.Equal([Add(2, To("b"), Out(2)).Entry, Add(1, To("b"), Out(3)).Entry], (await a.RulesAsync()).Select(rule => rule.Entry));
    }

    [Fact]
    public async Task A_modify_changes_instructions_alone_and_adds_nothing()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(new FlowMod(FlowModCommand.Add, Add(To("b"), Out(2)).Entry with { Cookie = 7 }));

        await a.ApplyAsync(
            Add(5, Match.Any, Out(3)) with { Command = FlowModCommand.Modify },
            Add(5, To("b"), Out(4)) with { Command = FlowModCommand.ModifyStrict });

        Assert.Equal(Add(To("b"), Out(3)).Entry with { Cookie = 7 }, Assert.Single(await a.RulesAsync()).Entry);
        Assert.Equal(2, rig.Emulated.Switch("a").Operations);
    }

    [Fact]
    public async Task A_delete_takes_the_rules_within_its_match_that_pass_its_filters()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        var device = rig.Emulated.Switch("a");
        var marked = new FlowMod(FlowModCommand.Add, Add(Label(17), Out(2)).Entry with { Cookie = 0x13 });
        await a.ApplyAsync(Add(Match.Any), Add(To("b"), Out(2)), Add(To("b") with { IpDscp = 8 }), Add(Label(16), Out(3)), marked);

        await a.ApplyAsync(Add(99, To("b")) with { Command = FlowModCommand.DeleteStrict });
        Assert.Equal(5, device.Entries);
        await a.ApplyAsync(Delete(To("b")));
        Assert.Equal(3, device.Entries);
        await a.ApplyAsync(Delete(Match.Any) with { OutPort = 3 });
        Assert.Equal(2, device.Entries);
        await a.ApplyAsync(new FlowMod(FlowModCommand.Delete, new FlowEntry(0, 0, Match.Any, Cookie: 0x10)) { CookieMask = 0xf0 });
        Assert.Equal(Match.Any, Assert.Single(await a.RulesAsync()).Entry.Match);
    }

    [Fact]
    public async Task Deleting_a_group_deletes_the_rules_that_point_to_it_now()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(Group(GroupModCommand.Add, 1, (1, 2)), Add(To("b"), new GroupAction(1)), Add(To("c"), new GroupAction(1)));

        await a.ApplyAsync(Add(To("c"), Out(2)), Group(GroupModCommand.Delete, 1), Group(GroupModCommand.Delete, 1));

        Assert.Equal(To("c"), Assert.Single(await a.RulesAsync()).Entry.Match);
        Assert.Empty(await a.ListAsync<GroupEntry>(new GroupDescriptionRequest()));
    }

    [Fact]
    public async Task A_bad_request_gets_the_error_of_the_specification_and_changes_nothing()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(Group(GroupModCommand.Add, 1, (1, 2)), Add(To("b"), Out(2)));
        (Message Request, ErrorCode Error)[] cases =
        [
            (Group(GroupModCommand.Add, 1), new(6, 0)),
            (Group(GroupModCommand.Modify, 2), new(6, 8)),
            (Add(To("b"), new GroupAction(2)), new(2, 9)),
            (Add(To("b"), Out(0)), new(2, 4)),
            (Add(new Match { MplsLabel = 16 }), new(4, 9)),
            (Add(Match.Any) with { Flags = TableWriter.CheckOverlap }, new(5, 3)),
            (new FlowMod(FlowModCommand.Add, new FlowEntry(1, 0, Match.Any, Instructions: [new GotoTable(1)])), new(3, 2)),
            (new FlowMod(FlowModCommand.Add, new FlowEntry(Reserved.AllTables, 0, Match.Any)), new(5, 2)),
            (new FlowMod(FlowModCommand.Add, new FlowEntry(0, 0, Match.Any) { HardTimeoutSeconds = 1 }), new(5, 5)),
            (new PortStatsRequest(9), new(1, 11)),
            (new OpaqueMessage(17, [0, 0, 0, 0, 0, 0, 0, 1]), new(1, 1)),
            (new FlowMod(FlowModCommand.Add, new FlowEntry(0, 0, Match.Any, Instructions: [new ApplyMeter(1)])), new(12, 3)),
            (Add(new Match { Ipv4Source = new(1, 1) }), new(4, 9)),
            (Meter(MeterModCommand.Add, 0, 5), new(12, 2)),
            (Meter(MeterModCommand.Modify, 1, 5), new(12, 3)),
            (Meter(MeterModCommand.Add, 1, 0), new(12, 6)),
            (Meter(MeterModCommand.Add, 1, 5, (BandType)0xffff), new(12, 8)),
            (Meter(MeterModCommand.Add, Datapath.MeterCount + 1, 5), new(12, 10)),
        ];

        foreach (var (request, error) in cases)
        {
            var reply = Assert.IsType<ErrorMessage>(Assert.Single(await a.AskAsync(request with { Xid = 77 })));
            Assert.Equal((error, 77u), (reply.Code, reply.Xid));
        }

        Assert.Equal(2, rig.Emulated.Switch("a").Operations);
    }

    [Fact]
    public async Task Rules_and_groups_share_the_stated_limit_and_running_into_it_is_a_breach()
    {
        await using var rig = new Rig("a-b", rules: 2);
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(Group(GroupModCommand.Add, 1, (1, 2)), Add(To("b"), Out(2)), Add(To("b"), new GroupAction(1)));
        Assert.Empty(rig.Observer.Breaches);

        Assert.Equal(new ErrorCode(5, 1), await a.RefusalAsync(Add(To("c"))));
        Assert.Equal(new ErrorCode(6, 3), await a.RefusalAsync(Group(GroupModCommand.Add, 2)));

        Assert.Equal([2, 2], rig.Observer.Breaches.Select(breach => breach.Rule));
    }
}
