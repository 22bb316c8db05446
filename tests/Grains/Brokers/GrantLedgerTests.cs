using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Brokers;

public sealed class GrantLedgerTests
{
    private const TrafficClass Elastic = TrafficClass.Elastic;
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(10);

    private readonly FakeTimeProvider _time = new();
    private GrantLedger _ledger;

    public GrantLedgerTests() => _ledger = new GrantLedger(Lifetime, recovering: false, firstGrantId: 1, _time);

    [Fact]
    public void Hosts_share_the_allocation_by_max_min_fairness()
    {
        (string Host, double Demand)[] hosts = [("small", 10), ("big", 500), ("bigger", 900)];
        Array.ForEach(hosts, host => Ask(host.Host, host.Demand));

        Allocate(100);

        Assert.Equal([10, 45, 45], hosts.Select(host => Rate(Ask(host.Host, host.Demand))));
    }

    [Fact]
    public void A_lower_grant_counts_only_once_it_is_acknowledged()
    {
        Allocate(100);
        Ask("h", 500);
        Allocate(40);

        var lower = Ask("h", 500);
        Assert.Equal((40, false), (Rate(lower), IsSettled()));
        Assert.Equal(100, _ledger.Report(Elastic).Lanes.Single().CeilingMbps);

        Ask("h", 500, acknowledge: lower.Id + 1000);
        Assert.False(IsSettled());

        Ask("h", 500, acknowledge: lower.Id);
        Assert.True(IsSettled());
    }

    [Fact]
    public void A_silent_host_costs_the_life_of_its_grant_and_no_more()
    {
        Allocate(100);
        Ask("silent", 500);
        Allocate(40);

        Pass(Lifetime - TimeSpan.FromMilliseconds(1));
        Assert.Equal((false, 0), (IsSettled(), Rate(Ask("new", 500))));

        Pass(TimeSpan.FromMilliseconds(1));
        Assert.Equal((true, 40), (IsSettled(), Rate(Ask("new", 500))));
    }

    [Fact]
    public void A_waiting_host_is_woken_once_when_its_grant_would_change()
    {
        Allocate(100);
        Ask("content", 10);
        Ask("hungry", 500);
        Assert.Empty(_ledger.TakeHostsToWake(Elastic));

        Allocate(200);

        Assert.Equal(["hungry"], _ledger.TakeHostsToWake(Elastic));
        Assert.Empty(_ledger.TakeHostsToWake(Elastic));
    }

    [Fact]
    public void After_a_restart_it_renews_only_what_hosts_hold_and_confirms_nothing()
    {
        _ledger = new GrantLedger(Lifetime, recovering: true, firstGrantId: 1, _time);
        Pass(Lifetime / 2);

        Assert.Equal((30, 0), (Rate(Ask("old", 500, holding: 30)), Rate(Ask("new", 500))));
        Assert.Equal((false, Lifetime / 2), (IsSettled(), _ledger.Report(Elastic).RecoveryLeft));

        Pass(Lifetime / 2);
        Assert.Equal((true, 30), (IsSettled(), _ledger.Report(Elastic).Lanes.Single().AllocationMbps));
    }

    [Fact]
    public void After_a_restart_nothing_rises_until_the_controller_has_heard_what_hosts_hold()
    {
        _ledger = new GrantLedger(Lifetime, recovering: true, firstGrantId: 1, _time);
        Pass(Lifetime / 2);
        Ask("h", 900, holding: 300);
        _ledger.Report(Elastic);
        Allocate(700);

        Pass(Lifetime / 2);
        Assert.Equal(300, Rate(Ask("h", 900)));
        Allocate(700);
        Assert.Equal((300, true), (Rate(Ask("h", 900)), _ledger.HasUnreportedLane));

        Assert.Equal(300, _ledger.Report(Elastic).Lanes.Single().CeilingMbps);
        Allocate(700);
        Assert.Equal(700, Rate(Ask("h", 900)));
    }

    [Theory]
    [InlineData(TrafficClass.Background)]
    [InlineData(TrafficClass.Interactive)]
    public void After_a_restart_a_grant_of_an_earlier_class_is_not_renewed(TrafficClass earlier)
    {
        _ledger = new GrantLedger(Lifetime, recovering: true, firstGrantId: 1, _time);
        var request = new GrantRequest("a", [new("b", 500)]) { Holding = [new("b", 500)], HoldingDscp = earlier.Dscp() };

        Assert.Equal(0, Rate(_ledger.Grant("h", request, Elastic)));
    }

    [Fact]
    public void Polling_hosts_that_take_turns_come_down_within_a_lifetime()
    {
        Allocate(200);
        Assert.Equal((100, 100), (Rate(Ask("one", 100)), Rate(Ask("other", 100))));

        Allocate(100);
        for (var second = 0; second < Lifetime.TotalSeconds; second++)
        {
            var (idle, busy) = second % 2 == 0 ? ("one", "other") : ("other", "one");
            Ask(idle, 0);
            Ask(busy, 100);
            Pass(TimeSpan.FromSeconds(1));
        }

        Assert.True(IsSettled());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Grants_in_use_never_add_up_to_more_than_the_controller_believes(bool hostsReport)
    {
        var busiest = 0.0;
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var hosts = new (Grant? Grant, DateTimeOffset Until)[random.Next(1, 40)];
            var (believed, allocated) = (0.0, (double?)0);
            _ledger = new GrantLedger(Lifetime, recovering: false, firstGrantId: 1, _time);
            for (var step = 0; step < 400; step++)
            {
                var (dice, host) = (random.Next(100), random.Next(hosts.Length));
                if (dice < 75)
                {
                    // Even hosts acknowledge, odd ones only poll, and a fifth of the answers are lost.
                    var held = hosts[host].Until > _time.GetUtcNow() ? hosts[host].Grant : null;
                    double? holding = held is null ? null : Rate(held);

                    // Two in three may report. Their demand is steady, and they mostly use little of it, so that they lose their shares.
                    double? sent = hostsReport && host % 3 > 0 ? (holding ?? 0) * (random.Next(4) > 0 ? 0.1 : random.Next(3)) : null;
                    var demand = sent is null ? random.Next(300) : 200;
                    var grant = Ask($"{host}", demand, host % 2 == 0 ? hosts[host].Grant?.Id : null, holding, sent);
                    hosts[host] = random.Next(5) > 0 ? (grant, _time.GetUtcNow() + Lifetime) : hosts[host];
                }
                else if (dice < 85)
                {
                    allocated = random.Next(1000);
                    believed = Math.Max(believed, allocated.Value);
                    Allocate(allocated.Value);
                }
                else if (dice < 99)
                {
                    Pass(TimeSpan.FromSeconds(random.NextDouble() * 3));
                }
                else
                {
                    (_ledger, allocated) = (new GrantLedger(Lifetime, recovering: true, firstGrantId: (step + 1) * 1000L, _time), null);
                }

                believed = IsSettled() && allocated is { } confirmed ? confirmed : believed;
                var inUse = hosts.Where(held => held.Until > _time.GetUtcNow()).Sum(held => Rate(held.Grant!));
                Assert.True(inUse <= believed + 1e-5, $"Seed {seed}, step {step}: {inUse} in use, {believed} believed.");
                busiest = Math.Max(busiest, believed > 0 ? inUse / believed : 0);
            }
        }

        Assert.Equal(1, busiest, 6);
    }

    private static double Rate(Grant grant) => grant.Grants.Single().RateMbps;

    private Grant Ask(
        string host, double demandMbps, long? acknowledge = null, double? holding = null, double? sent = null) => _ledger.Grant(
        host,
        new GrantRequest("a", [new("b", demandMbps)])
        {
            Acknowledge = acknowledge,
            WaitSeconds = 1,
            Holding = holding is { } held ? [new("b", held)] : null,
            HoldingDscp = Elastic.Dscp(),
            Sent = sent is { } rateMbps ? [new("b", rateMbps)] : null,
        },
        Elastic);

    private bool IsSettled() => _ledger.IsSettled(new LaneId("b", Elastic));

    private void Allocate(double rateMbps) => _ledger.Allocate([new LaneRate(new LaneId("b", Elastic), rateMbps)]);

    private void Pass(TimeSpan span)
    {
        _time.Advance(span);
        _ledger.Expire();
    }
}
