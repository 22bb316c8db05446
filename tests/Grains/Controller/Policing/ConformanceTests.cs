using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller.Policing;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class ConformanceTests
{
    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Elastic);
    private static readonly BrokerId Broker = new("sync", "a");

    private static readonly Network Network =
        NetworkFile.Parse("sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1000}]", "network").Network;

    private readonly FakeTimeProvider _time = new();
    private readonly Conformance _conformance;
    private List<OverAllocation> _findings = [];
    private (double Megabits, double Seconds) _counter = (1e9, 1);
    private Excess? _installed;

    public ConformanceTests() =>
        _conformance = new(found => _findings = [.. found], new() { CounterLag = TimeSpan.FromSeconds(0.6) }, _time);

    [Fact]
    public void A_flow_is_policed_from_its_offence_until_the_hold_has_passed()
    {
        Assert.Empty(Survey(sentMbps: 100, allocatedMbps: 100));
        Assert.Empty(Survey(109, 100));

        var found = Assert.Single(Survey(150, 100));

        Assert.Equal((Flow, null, 150, 100), (found.Flow, found.Service, found.SentMbps, found.AllowedMbps));
        Assert.Empty(Survey(100, 100, seconds: 600));
        Assert.Equal(Flow, Assert.Single(_conformance.Policed).Flow);
        Survey(100, 100, seconds: 600);
        Assert.Empty(_conformance.Policed);
    }

    [Fact]
    public void Neither_a_rate_that_has_been_lowered_nor_a_counter_that_lags_or_resets_is_an_offence()
    {
        Survey(0, 1);
        _conformance.Allowances.Note([new(Broker, Flow, 1000, 1, 1000)]);
        Assert.Empty(Survey(1000, 1));
        Assert.Empty(Survey(1 + (1000 * 0.6 / 60), 1));

        _counter = default;
        Assert.Empty(Survey(1, 1));
        Assert.Single(Survey(11, 1));

        // One of the destination's prefixes is removed, with its rule's count.
        Survey(1000, 1000);
        Survey(1, 1);
        _counter.Megabits /= 2;
        Assert.Empty(Survey(1, 1));
    }

    [Fact]
    public void A_host_that_reports_too_much_names_its_service()
    {
        Survey(100, 100);
        _conformance.Hear(Broker, [new(new("b", Flow.Class), 100, 100, 100) { Excesses = [new("h", 250, 50, true)] }]);

        var found = Assert.Single(Survey(300, 100));

        Assert.Equal(("sync", "h"), (found.Service, found.Host));
    }

    [Fact]
    public void A_new_controller_goes_on_policing_what_the_tables_police()
    {
        _installed = new([new(1000, [])], []);

        Assert.Empty(Survey(1, 1));
        Assert.Equal(Flow, Assert.Single(_conformance.Policed).Flow);
    }

    private List<OverAllocation> Survey(double sentMbps, double allocatedMbps, double seconds = 60)
    {
        _time.Advance(TimeSpan.FromSeconds(seconds));
        _counter = (_counter.Megabits + (sentMbps * seconds), _counter.Seconds + seconds);
        var table = new SwitchTable([], [new("b", Flow.Class, [new(16, 2, 1)]) { Excess = _installed }], 0);
        IngressCounter counter = new("b", Flow.Class, (ulong)(_counter.Megabits * 1e6 / 8), TimeSpan.FromSeconds(_counter.Seconds));
        var view = new NetworkView(Network, [new("a", true, table, [], [], [counter]), new("b", true, new([], [], 0), [], [], [])]);
        _conformance.Judge(OperatorIntent.None, view, new([new(Broker, Flow, allocatedMbps, 1, allocatedMbps)]));
        return _findings;
    }
}
