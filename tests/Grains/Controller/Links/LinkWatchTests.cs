using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Tests.Support;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

/// <summary>The link between a and b is on port 2 of each.</summary>
public sealed class LinkWatchTests : IDisposable
{
    private static readonly Network Triangle = NetworkFile.Parse(
        """
        sites: [{name: a}, {name: b}, {name: c}]
        links: [{from: a, to: b, capacity: 1}, {from: a, to: c, capacity: 1}, {from: b, to: c, capacity: 1}]
        """,
        "network").Network;

    private readonly FakeTimeProvider _time = new();
    private readonly HeardEvents _heard;
    private readonly LinkWatch _watch;

    public LinkWatchTests()
    {
        _heard = new(_time);
        _watch = new(new FlapDamper(new ControlOptions(), _time), _heard.Events);
        Survey(isUp: true);
    }

    private WireState State => _watch.StatusOf(Triangle.Wires.Single(wire => wire.Name == "b>a"), Triangle).State;

    public void Dispose() => _heard.Dispose();

    [Fact]
    public async Task A_link_that_flaps_makes_no_events_between_its_hold_and_its_release()
    {
        for (var flap = 0; flap < 50; flap++)
        {
            Tell(isUp: false);
            Tell(isUp: true);
        }

        _time.Advance(new ControlOptions().LongestHold);
        Survey(isUp: true);

        Assert.Equal(["link-down a>b", "link-up a>b", "link-down a>b", "link-damped a>b", "link-released a>b"], await _heard.ListAsync());
    }

    [Fact]
    public void A_failure_told_twice_by_each_end_is_one_round_and_one_flap()
    {
        Assert.Equal([Urgency.Immediate, Urgency.None, Urgency.None, Urgency.None], Tell(isUp: false));
        Assert.Equal(WireState.Down, State);
        Assert.Equal([Urgency.None, Urgency.None, Urgency.Immediate, Urgency.None], Tell(isUp: true));
        Assert.Equal(WireState.Up, State);
    }

    [Fact]
    public void A_short_failure_that_one_end_tells_after_the_other_s_repair_is_one_flap()
    {
        Blip("a");
        Blip("b");
        Assert.Equal(WireState.Up, State);

        Blip("b");
        Blip("a");
        Assert.Equal((WireState.Damped, TimeSpan.FromSeconds(5)), (State, _watch.NextRelease));

        void Blip(string end)
        {
            Assert.NotEqual(Urgency.None, _watch.Hear(end, [2]));
            _watch.Hear(end, []);
        }
    }

    [Fact]
    public void Only_what_differs_from_the_survey_is_news()
    {
        Assert.Equal(Urgency.None, Survey(isUp: false));

        Assert.Equal(Urgency.None, Tell(isUp: false).Max());
        Assert.Equal(Urgency.Immediate, Tell(isUp: true).Max());
    }

    [Fact]
    public void A_link_that_fails_again_while_a_survey_finds_it_mended_is_news()
    {
        Survey(isUp: false);

        Assert.Equal(Urgency.Immediate, Survey(isUp: true, meanwhile: () => _watch.Hear("a", [2])));
    }

    [Fact]
    public void A_held_link_needs_rounds_only_until_it_is_empty_and_when_its_hold_ends()
    {
        Tell(isUp: false);
        Tell(isUp: true);
        Assert.Equal(Urgency.Immediate, Tell(isUp: false).Max());
        Assert.Equal(Urgency.Prompt, Tell(isUp: true).Max());
        _watch.Held.Planned(View(isUp: true), new([], []), new Closure { Wires = ["a>b", "b>a"] });
        _watch.Held.RoundFinished();

        Assert.Equal(Urgency.None, Tell(isUp: false).Concat(Tell(isUp: true)).Max());
        Assert.Equal((WireState.Damped, TimeSpan.FromSeconds(10)), (State, _watch.NextRelease));
        Assert.Equal([new Drain(DrainKind.Link, "a>b")], _watch.Damped);

        _time.Advance(TimeSpan.FromSeconds(10));
        Survey(isUp: true);
        Assert.Equal((WireState.Up, null), (State, _watch.NextRelease));
    }

    [Fact]
    public void A_held_link_that_is_missed_needs_a_round_when_it_goes_as_well_as_when_it_comes()
    {
        Array.ForEach([false, true, false, true, false], isUp => Tell(isUp));
        var stranded = new PlannedFlow(Flow.Aggregate([new Demand("a", "b", TrafficClass.Interactive, 1)])[0], 0, []);
        _watch.Held.Planned(View(isUp: false), new([], [stranded]), Closure.None);
        _watch.Held.RoundFinished();

        Assert.Equal(Urgency.Spaced, Tell(isUp: true).Max());
        Assert.Equal(Urgency.Spaced, Tell(isUp: false).Max());
    }

    private static NetworkView View(bool isUp) => new(
        Triangle, Triangle.Switches.Select(one => new SwitchReport(one.Name, true, null, [], isUp || one.Name == "c" ? [] : [2], [])));

    private Urgency Survey(bool isUp, Action? meanwhile = null)
    {
        _watch.BeginSurvey(Triangle);
        meanwhile?.Invoke();
        return _watch.EndSurvey(View(isUp));
    }

    private List<Urgency> Tell(bool isUp) => [.. "a a b b".Split(' ').Select(name => _watch.Hear(name, isUp ? [] : [2]))];
}
