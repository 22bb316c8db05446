using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class MeterTests
{
    private static readonly FlowKey ToB = new("a", "b", TrafficClass.Interactive);
    private static readonly FlowKey ToC = new("a", "c", TrafficClass.Interactive);

    [Fact]
    public async Task Flows_share_a_meter_in_proportion_and_its_rules_go_with_it()
    {
        await using var rig = await StartAsync();
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(
            Meter(MeterModCommand.Add, 1, 100), Metered(0, To("b"), 1, Apply(Out(2))), Metered(0, To("c"), 1, Apply(Out(3))));

        rig.Emulated.SetSending("one", ToB, 50, null);
        Assert.Equal(50, rig.Observer.DeliveredMbps("one", ToB), 6);

        rig.Emulated.SetSending("two", ToC, 150, null);
        Assert.Equal(25, rig.Observer.QueueMbps("a>b", 0), 6);
        Assert.Equal(75, rig.Observer.DeliveredMbps("two", ToC), 6);

        await a.ApplyAsync(Meter(MeterModCommand.Modify, 1, 20));
        Assert.Equal(0.1, rig.Observer.DeliveredShare(ToB), 6);

        await a.ApplyAsync(new MeterMod(MeterModCommand.Delete, new(Reserved.AllMeters)));
        Assert.Empty(await a.RulesAsync());
        Assert.Empty(await a.ListAsync<MeterEntry>(new MeterConfigRequest()));
    }

    [Theory]
    [InlineData(10, 12)]
    [InlineData(36, 38)]
    [InlineData(38, 38)]
    [InlineData(8, 8)]
    [InlineData(46, 46)]
    public void A_remark_band_raises_only_a_drop_precedence(byte before, byte after) =>
        Assert.Equal(after, new Packet(1, 0, 0, before, null).WithPrecedenceRaised(1).Dscp);

    [Fact]
    public async Task A_second_meter_is_offered_only_what_the_first_lets_by()
    {
        await using var rig = await StartAsync();
        var a = await rig.AcceptMasterAsync("a");
        rig.Emulated.SetSending("one", ToB, 400, null);

        await a.ApplyAsync(
            Meter(MeterModCommand.Add, 1, 100),
            Meter(MeterModCommand.Add, 2, 80),
            Metered(1, Match.Any, 2, Apply(Out(2))),
            Metered(0, To("b"), 1, new GotoTable(1)));

        Assert.Equal(80, rig.Observer.DeliveredMbps("one", ToB), 6);
    }

    private static ApplyActions Apply(FlowAction action) => new([action]);

    private static FlowMod Metered(byte table, Match match, uint meterId, Instruction then) =>
        new(FlowModCommand.Add, new FlowEntry(table, 1, match, Instructions: [new ApplyMeter(meterId), then]));

    private static async Task<Rig> StartAsync()
    {
        var rig = new Rig("a-b a-c");
        await (await rig.AcceptMasterAsync("b")).ApplyAsync(Add(Match.Any, Out(Networks.HostPort)));
        await (await rig.AcceptMasterAsync("c")).ApplyAsync(Add(Match.Any, Out(Networks.HostPort)));
        return rig;
    }
}
