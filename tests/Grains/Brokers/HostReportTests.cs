using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Brokers;

public sealed class HostReportTests
{
    private static readonly LaneId Lane = new("b", TrafficClass.Elastic);

    private readonly FakeTimeProvider _time = new();
    private readonly Dictionary<string, Grant> _held = [];
    private GrantLedger _ledger;

    public HostReportTests()
    {
        _ledger = new(TimeSpan.FromSeconds(10), recovering: false, firstGrantId: 1, _time);
        Allocate(100);
    }

    [Fact]
    public void A_report_covers_the_time_since_the_last_and_a_repeated_request_adds_nothing()
    {
        Ask("reports", 40, sent: 0);
        Ask("silent", 50);
        Run(5, () =>
        {
            Ask("reports", 40);
            Ask("reports", 40, sent: 30);
            Ask("reports", 40, sent: 30);
            Ask("silent", 50);
        });

        Assert.Equal((5, 500, 150, 250), Figures(Report()));
        Assert.Equal((0, 0, 0, 0), Figures(Report()));
    }

    [Fact]
    public void Figures_outlive_their_lane_and_their_broker_until_they_are_told()
    {
        Run(2, () => { });
        Allocate(0);
        Run(1, () => { });
        var books = _ledger.Close()!;
        _ledger = new(TimeSpan.FromSeconds(10), recovering: true, firstGrantId: 1, _time);
        _ledger.Open(books);

        Assert.Equal((3, 200, 0, 0), Figures(Report()));
        Assert.Empty(_ledger.Report(Lane.Class).Lanes);
    }

    [Fact]
    public void A_host_above_its_grant_is_named_until_it_has_come_down()
    {
        Run(5, () =>
        {
            Ask("honest", 50, sent: 52);
            Ask("rogue", 50, sent: 200);
        });
        Assert.Equal([new("rogue", 200, 50, IsOngoing: true)], Report().Excesses);
        Assert.Single(Report().Excesses);

        Run(1, () => Ask("rogue", 50, sent: 50));
        Assert.False(Assert.Single(Report().Excesses).IsOngoing);
        Assert.Empty(Report().Excesses);
    }

    [Fact]
    public void Of_many_hosts_that_send_without_asking_the_worst_are_named()
    {
        Run(5, () => Enumerable.Range(1, 40).ToList().ForEach(host =>
            _ledger.Grant($"{host}", new("a", []) { Sent = [new("b", host)] }, Lane.Class)));

        Assert.Equal(Enumerable.Range(25, 16).Reverse(), Report().Excesses.Select(excess => (int)excess.SentMbps));
    }

    [Fact]
    public void A_host_whose_reports_run_late_is_not_blamed_for_a_fall()
    {
        Run(5, () => Ask("h", 100, sent: 100));
        Allocate(10);
        Run(4, () => Ask("h", 100, sent: 100));
        Run(2, () => Ask("h", 100, sent: 10));

        Assert.Empty(Report().Excesses);
    }

    [Theory]
    [InlineData(10, 15)]
    [InlineData(0, 2.5)]
    public void What_one_host_leaves_unused_goes_to_the_other_until_it_uses_what_it_has(double sentMbps, double keptMbps)
    {
        Run(10, () => Step(sentMbps));
        Run(60, () => Assert.Equal((keptMbps, 100 - keptMbps), Step(sentMbps)));
        Assert.Equal(1000, Report().DemandMbps);

        Run(1, () => Step(keptMbps));
        Assert.Equal((50, 50), (Ask("busy", 500), Ask("slack", 500)));

        (double, double) Step(double rateMbps) => (Ask("slack", 500, rateMbps), Ask("busy", 500));
    }

    [Fact]
    public void A_host_that_asks_for_more_has_its_share_back_at_once()
    {
        Run(10, () => Ask("h", 80, sent: 10));

        Assert.Equal((15, 100), (Ask("h", 80), Ask("h", 200)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void A_new_host_gets_the_room_that_there_is_in_its_first_answer(int others)
    {
        Run(1, () => Enumerable.Range(0, others).ToList().ForEach(host => Ask($"{host}", 50.0 / others)));

        Assert.Equal(50, Ask("new", 500));
    }

    [Fact]
    public void Demand_that_a_top_up_has_heard_and_not_met_still_calls_for_a_round()
    {
        Ask("h", 100);
        Report();
        Ask("h", 101);
        Assert.False(_ledger.NeedsTopUp);
        Run(16, () => Ask("h", 101));
        Assert.Equal((false, true, false), (_ledger.HasOutgrown("h"), _ledger.NeedsTopUp, _ledger.HasGrownDemand));

        Report();
        Ask("h", 200);
        Assert.Equal((true, true), (_ledger.HasOutgrown("h"), _ledger.NeedsTopUp));
        _ledger.Report(Lane.Class, isForTopUp: true);
        Assert.Equal((false, true), (_ledger.NeedsTopUp, _ledger.HasGrownDemand));

        Allocate(200);
        Assert.False(_ledger.HasGrownDemand);
    }

    [Fact]
    public void A_broker_that_has_restarted_asks_for_no_top_up_until_a_round_has_heard_it()
    {
        _ledger = new(TimeSpan.FromSeconds(10), recovering: true, firstGrantId: 1, _time);
        Run(12, () =>
        {
            Ask("h", 100);
            Assert.False(_ledger.NeedsTopUp);
        });

        Report();
        Ask("h", 200);
        Assert.True(_ledger.NeedsTopUp);
    }

    private static (double, double, double, double) Figures(LaneReport lane) =>
        (lane.Span.TotalSeconds, lane.AllocatedMegabits, lane.SentMegabits, lane.SilentMegabits);

    private double Ask(string host, double demandMbps, double? sent = null)
    {
        var request = new GrantRequest("a", [new("b", demandMbps)])
        {
            Acknowledge = _held.GetValueOrDefault(host)?.Id,
            Sent = sent is { } rateMbps ? [new("b", rateMbps)] : null,
        };
        return (_held[host] = _ledger.Grant(host, request, Lane.Class)).Grants[0].RateMbps;
    }

    private LaneReport Report() => _ledger.Report(Lane.Class).Lanes.Single();

    private void Allocate(double rateMbps) => _ledger.Allocate([new(Lane, rateMbps)]);

    private void Run(int seconds, Action each)
    {
        for (var second = 0; second < seconds; second++)
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            _ledger.Expire();
            each();
        }
    }
}
