using static SwanOrleans.OpenFlow.Tests.HubRig;

namespace SwanOrleans.OpenFlow.Tests;

public sealed class ReadOnlyTests
{
    [Fact]
    public async Task A_read_only_connection_sends_questions_and_no_part_of_a_batch_that_holds_anything_else()
    {
        await using var rig = new HubRig(isReadOnly: true);
        using var peer = await rig.ConnectAsync(1);
        var connection = rig.Hub.Find(1)!;
        Message[] writes =
        [
            new RoleRequest(ControllerRole.Master, 9),
            new RoleRequest(ControllerRole.Slave, 9),
            new SetConfig(),
            new PacketOut([new OutputAction(2)], default),
            new FlowMod(FlowModCommand.Add, TableLayout.FixedRules[0]),
            new GroupMod(GroupModCommand.Add, new(1, GroupType.Select, [])),
            new MeterMod(MeterModCommand.Delete, new(1, default, [])),
            new OpaqueMessage(16, default),
        ];

        await Assert.AllAsync(writes, write =>
            Assert.ThrowsAsync<InvalidOperationException>(() => connection.ExchangeAsync([new BarrierRequest(), write], null, Token)));

        var asking = connection.ExchangeAsync([new PortDescriptionRequest()], null, Token);
        var first = Assert.IsType<PortDescriptionRequest>(await peer.ReadAsync(Token));
        await peer.WriteAsync(new PortDescriptionReply([]) { Xid = first.Xid }, Token);
        Assert.IsType<PortDescriptionReply>(Assert.Single((await asking)[0]));
    }
}
