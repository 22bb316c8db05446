using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Grains.Fencing;

namespace SwanOrleans.Grains.Tests.Brokers;

public sealed class FenceTests
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(2.5);

    private readonly FakeTimeProvider _time = new();
    private readonly SiloFence _fence;

    public FenceTests() => _fence = new SiloFence(Term, _time);

    [Theory]
    [InlineData(true, null, null, true)]
    [InlineData(false, true, true, false)]
    [InlineData(null, true, true, true)]
    [InlineData(null, true, null, false)]
    [InlineData(null, true, false, false)]
    public async Task Storage_decides_and_without_it_every_peer_must_vouch(bool? listed, bool? one, bool? other, bool isMember)
    {
        await Roll(listed, one, other).CallAsync([0, 1]);

        Assert.Equal(isMember, _fence.IsMember);
    }

    [Fact]
    public async Task A_proof_that_was_on_its_way_during_a_freeze_is_worth_nothing()
    {
        var answer = new TaskCompletionSource<bool?>();
        var calling = new RollCall<int>(_fence, () => answer.Task, _ => answer.Task, _time).CallAsync([0]);

        _time.Advance(Term);
        answer.SetResult(true);
        await calling;

        Assert.False(_fence.IsMember);
    }

    [Fact]
    public void A_restarted_broker_refuses_an_old_epoch_and_an_allocation_that_was_meant_for_the_last()
    {
        _fence.Prove(_time.GetTimestamp());
        new CommandGate(_fence).AdmitReport(new(Epoch: 5, 9, 0));
        var restarted = new CommandGate(_fence);

        Assert.Throws<RefusedException>(() => restarted.AdmitReport(new(4, 100, 0)));
        Assert.Throws<RefusedException>(() => restarted.AdmitAllocation(new(5, 3, 0)));
        restarted.AdmitReport(new(5, 10, 0));
        Assert.Throws<RefusedException>(() => restarted.AdmitAllocation(new(5, 3, 0)));
        restarted.AdmitAllocation(new(5, 11, 0));

        _time.Advance(Term);
        Assert.Throws<OrleansException>(() => restarted.AdmitAllocation(new(5, 12, 0)));
    }

    private RollCall<int> Roll(bool? listed, params bool?[] peers) =>
        new(_fence, () => Task.FromResult(listed), peer => Task.FromResult(peers[peer]), _time);
}
