using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class SwitchFaultsTests
{
    [Fact]
    public async Task A_slow_switch_takes_its_time_over_each_operation_but_answers_echoes()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        var (device, start) = (rig.Emulated.Switch("a"), rig.Time.GetUtcNow());
        device.Faults.OperationTime = TimeSpan.FromSeconds(1);

        await a.SendAsync([.. Labels(3), new BarrierRequest(), new EchoRequest([1, 2])]);
        Assert.Equal(new EchoReply([1, 2]), await a.ReadAsync());
        Assert.Equal(0, device.Entries);
        var barrier = a.ReadAsync();
        while (!barrier.IsCompleted)
        {
            rig.Time.Advance(TimeSpan.FromMilliseconds(250));
            await Task.Delay(1, TestContext.Current.CancellationToken);
        }

        Assert.IsType<BarrierReply>(await barrier);
        Assert.Equal(3, device.Entries);
        Assert.True(rig.Time.GetUtcNow() - start >= TimeSpan.FromSeconds(3));
    }

    [Fact]
    public async Task A_table_made_full_refuses_new_entries_and_that_is_no_breach()
    {
        await using var rig = new Rig("a-b", rules: 10);
        var a = await rig.AcceptMasterAsync("a");
        rig.Emulated.Switch("a").Faults.TableLimit = 2;

        Assert.Equal([new ErrorCode(5, 1)], (await a.AskAsync(Labels(3))).Cast<ErrorMessage>().Select(error => error.Code));
        rig.Emulated.Switch("a").Faults.TableLimit = null;
        await a.ApplyAsync(Labels(3));

        Assert.Empty(rig.Observer.Breaches);
    }

    [Fact]
    public async Task Only_the_next_operations_are_refused()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        rig.Emulated.Switch("a").Faults.RefuseNext(2);

        Assert.Equal(2, (await a.AskAsync(Labels(3))).OfType<ErrorMessage>().Count());

        Assert.Equal(Label(18), Assert.Single(await a.RulesAsync()).Entry.Match);
    }

    [Fact]
    public async Task Operations_are_reordered_by_the_seed_but_never_across_a_barrier()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        async Task<uint[]> OrderAsync(int? seed)
        {
            rig.Emulated.Switch("a").Faults.Reorder(seed);
            var errors = await a.AskAsync([.. Enumerable.Range(0, 20).Select(xid => Add(Match.Any, Out(0)) with { Xid = (uint)xid })]);
            return [.. errors.Select(error => error.Xid)];
        }

        var shuffled = await OrderAsync(1);

        Assert.Equal(shuffled, await OrderAsync(1));
        Assert.NotEqual(shuffled, await OrderAsync(2));
        Assert.Equal(shuffled.Order(), await OrderAsync(null));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_connection_drops_halfway_once_and_the_switch_dials_again(int operations)
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        rig.Emulated.Switch("a").Faults.DropConnectionAfter(operations);

        await Assert.ThrowsAsync<IOException>(() => a.AskAsync(Labels(5)));

        a = await rig.AcceptMasterAsync("a");
        Assert.Equal(operations, (await a.RulesAsync()).Count);
        await a.ApplyAsync(Labels(5));
    }

    [Fact]
    public async Task A_disconnected_switch_goes_on_forwarding_and_comes_back_with_its_tables()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptMasterAsync("a");
        await a.ApplyAsync(Add(To("b"), Out(2)));

        rig.Emulated.Switch("a").Disconnect();
        await Assert.ThrowsAsync<IOException>(() => a.AskAsync(Delete(Match.Any)));
        rig.Send("a", "b", 5);
        Assert.Equal(5, rig.Observer.LoadMbps("a>b"));
        rig.Emulated.Switch("a").Reconnect();

        Assert.Single(await (await rig.AcceptMasterAsync("a")).RulesAsync());
    }
}
