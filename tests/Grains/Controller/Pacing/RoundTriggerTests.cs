using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Pacing;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class RoundTriggerTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public async Task A_round_that_is_asked_for_does_not_shift_the_period()
    {
        var trigger = new RoundTrigger(TimeSpan.FromSeconds(60), _time);
        Assert.Equal(RoundCause.Period, await Next(trigger));

        _time.Advance(TimeSpan.FromSeconds(50));
        trigger.Request(RoundCause.Intent);
        trigger.Request(RoundCause.Link);
        Assert.Equal(RoundCause.Link, await Next(trigger));

        var next = Next(trigger);
        Assert.False(next.IsCompleted);
        _time.Advance(TimeSpan.FromSeconds(11));
        Assert.Equal(RoundCause.Period, await next);
    }

    [Fact]
    public async Task A_spaced_request_waits_out_its_gap()
    {
        var trigger = new RoundTrigger(TimeSpan.FromSeconds(60), _time);
        await Next(trigger);

        _time.Advance(TimeSpan.FromSeconds(2));
        trigger.RequestSpaced(RoundCause.Demand, TimeSpan.FromSeconds(5));
        var next = Next(trigger);
        Assert.False(next.IsCompleted);

        _time.Advance(TimeSpan.FromSeconds(4));
        Assert.Equal(RoundCause.Demand, await next);
    }

    private static Task<RoundCause?> Next(RoundTrigger trigger) => trigger.NextAsync(TestContext.Current.CancellationToken);
}
