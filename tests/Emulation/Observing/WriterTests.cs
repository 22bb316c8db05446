using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class WriterTests
{
    [Fact]
    public async Task A_write_beside_the_masters_is_a_breach()
    {
        await using var rig = new Rig("a-b", controllers: 2);
        var (master, equal) = (await rig.AcceptMasterAsync("a"), await rig.AcceptAsync("a", controller: 1));
        await master.ApplyAsync(Add(To("b")));
        Assert.Empty(rig.Observer.Breaches);

        await equal.ApplyAsync(Add(To("a")), Delete(Match.Any));

        Assert.Equal([new Breach(5, "Switch a was written by a connection that is not its master.")], rig.Observer.Breaches);
    }

    [Fact]
    public async Task An_old_epochs_write_is_a_breach_once_a_newer_has_written_anywhere()
    {
        await using var rig = new Rig("a-b");
        var (old, newer) = (await rig.AcceptMasterAsync("a", epoch: 4), await rig.AcceptMasterAsync("b", epoch: 5));
        await old.ApplyAsync(Add(To("b")));
        await newer.ApplyAsync(Add(To("a")));
        Assert.Empty(rig.Observer.Breaches);

        await old.ApplyAsync(Delete(Match.Any));

        Assert.Equal([new Breach(5, "Switch a was written by epoch 4, after epoch 5 had taken over.")], rig.Observer.Breaches);
    }

    [Fact]
    public async Task An_operation_that_is_held_through_a_takeover_is_refused()
    {
        await using var rig = new Rig("a-b", controllers: 2);
        var (device, old) = (rig.Emulated.Switch("a"), await rig.AcceptMasterAsync("a", epoch: 4));
        var (reached, refusal) = (device.Faults.Hold(), old.RefusalAsync(Add(To("b"))));
        await reached;

        await rig.AcceptMasterAsync("a", controller: 1, epoch: 5);
        device.Faults.Release();

        Assert.Equal(ErrorCode.IsSlave, await refusal);
        Assert.Equal((5ul, 0, 0L), (device.MasterEpoch, device.Entries, rig.Observer.BreachCount));
    }
}
