using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class RolesTests
{
    [Fact]
    public async Task A_new_master_demotes_the_old_which_can_then_read_but_neither_write_nor_return()
    {
        await using var rig = new Rig("a-b", controllers: 2);
        var (first, second) = (await rig.AcceptAsync("a"), await rig.AcceptAsync("a", controller: 1));
        Assert.Equal([new RoleReply(ControllerRole.Master, 4)], await first.AskAsync(new RoleRequest(ControllerRole.Master, 4)));
        await first.ApplyAsync(Add(To("b")));

        await second.AskAsync(new RoleRequest(ControllerRole.Master, 5));

        Assert.Equal(new ErrorCode(1, 10), await first.RefusalAsync(Delete(Match.Any)));
        Assert.Equal(new ErrorCode(11, 0), await first.RefusalAsync(new RoleRequest(ControllerRole.Master, 4)));
        Assert.Equal([new RoleReply(ControllerRole.Slave, 5)], await first.AskAsync(new RoleRequest(ControllerRole.NoChange, 0)));
        Assert.Single(await first.RulesAsync());
        Assert.Equal(2, rig.Emulated.Switch("a").Connections);
    }

    [Fact]
    public async Task The_generation_id_outlasts_a_connection_and_a_new_one_is_equal_even_when_stale()
    {
        await using var rig = new Rig("a-b");
        var first = await rig.AcceptAsync("a");
        await first.AskAsync(new RoleRequest(ControllerRole.Master, 2));
        first.Dispose();

        var second = await rig.AcceptAsync("a");

        Assert.Equal(new ErrorCode(11, 0), await second.RefusalAsync(new RoleRequest(ControllerRole.Master, ulong.MaxValue)));
        await second.ApplyAsync(Add(To("b")));
    }

    [Fact]
    public async Task A_controller_of_an_older_version_is_told_so()
    {
        await using var rig = new Rig("a-b");
        var peer = await rig.AcceptAnyAsync();

        await peer.SendAsync(new Hello(1, null));

        Assert.IsType<Hello>(await peer.ReadAsync());
        Assert.Equal(new ErrorCode(0, 0), Assert.IsType<ErrorMessage>(await peer.ReadAsync()).Code);
    }
}
