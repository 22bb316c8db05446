using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Controller.Links;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class FlapDamperTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly FlapDamper _damper;

    public FlapDamperTests() => _damper = new(new ControlOptions(), _time);

    [Fact]
    public void The_first_return_is_believed_and_then_the_hold_doubles_up_to_its_limit()
    {
        Assert.Equal([0, 5, 10, 20, 40, 80, 160, 300, 300], Enumerable.Range(0, 9).Select(_ => Flap()));
        Assert.Equal(300, Enumerable.Range(0, 5000).Select(_ => Flap()).ToList()[^1]);
    }

    [Fact]
    public void A_hold_runs_only_while_the_link_is_up()
    {
        Flap();
        Flap();
        _damper.Failed("a>b");
        _time.Advance(TimeSpan.FromHours(1));
        Assert.Null(_damper.NextRelease);
        Assert.Empty(_damper.Release());

        _damper.Returned("a>b");
        _time.Advance(TimeSpan.FromSeconds(9));
        Assert.Equal(TimeSpan.FromSeconds(1), _damper.NextRelease);
        Assert.Empty(_damper.Release());

        _time.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(["a>b"], _damper.Release());
        Assert.Empty(_damper.Held);
    }

    [Theory]
    [InlineData(64, 10)]
    [InlineData(65, 0)]
    public void Failures_are_forgotten_after_a_minute_in_service(int secondsUp, int holdSeconds)
    {
        Flap();
        Flap();
        _time.Advance(TimeSpan.FromSeconds(secondsUp));
        _damper.Release();

        Assert.Equal(holdSeconds, Flap());
    }

    private double Flap()
    {
        _damper.Failed("a>b");
        return _damper.Returned("a>b").TotalSeconds;
    }
}
