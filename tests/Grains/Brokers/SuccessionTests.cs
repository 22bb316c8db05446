using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Hosts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Brokers;

public sealed class SuccessionTests
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(2.5);
    private static readonly LaneId Lane = new("b", TrafficClass.Elastic);

    private readonly FakeTimeProvider _time = new();

    [Fact]
    public void A_polling_host_keeps_its_rate_through_a_restart_with_no_controller()
    {
        var (memory, ledger) = (new GrantMemory(Lifetime, _time), Ledger(100));
        Assert.Equal(100, Poll(ledger, memory, "h", 500));

        _time.Advance(TimeSpan.FromSeconds(7));
        ledger = Ledger(null);
        for (var poll = 0; poll < 20; poll++)
        {
            Assert.Equal(100, Poll(ledger, memory, "h", 500));
            _time.Advance(TimeSpan.FromSeconds(3));
            ledger.Expire();
        }

        Assert.True(ledger.IsSettled(Lane));
    }

    [Fact]
    public void A_host_cannot_claim_more_than_its_shim_remembers()
    {
        var memory = new GrantMemory(Lifetime, _time);
        Poll(Ledger(100), memory, "h", 500);

        var claimed = new GrantRequest("a", [new("b", 500)]) { Holding = [new("b", 500)], HoldingDscp = Lane.Class.Dscp() };

        Assert.Equal(100, Ledger(null).Grant("h", memory.Vouch(claimed), Lane.Class).Grants[0].RateMbps);
    }

    [Fact]
    public void Books_that_are_handed_over_need_no_recovery_and_still_count_every_grant()
    {
        var (first, next) = (Ledger(100), Ledger(null));
        Poll(first, new(Lifetime, _time), "old", 70);
        Assert.Null(next.Close());

        next.Open(first.Close()!);

        Assert.True(next.IsSettled(Lane));
        Assert.Equal(30, Poll(next, new(Lifetime, _time), "new", 500));
    }

    [Fact]
    public void An_evicted_broker_and_its_replacement_together_never_grant_more_than_the_controller_believes()
    {
        var busiest = 0.0;
        for (var seed = 0; seed < 1000; seed++)
        {
            var (random, fence, believed) = (new Random(seed), new SiloFence(Term, _time), 100.0);
            var hosts = Enumerable.Range(0, random.Next(2, 12)).Select(_ => new GrantMemory(Lifetime, _time)).ToArray();
            var (old, replacement, evictedAt) = (Ledger(100), (GrantLedger?)null, random.Next(20, 60));
            for (var step = 0; step < 120; step++)
            {
                if (step <= evictedAt)
                {
                    fence.Prove(_time.GetTimestamp());
                }

                if (step == evictedAt)
                {
                    replacement = Ledger(null);
                    replacement.Allocate([new(Lane, 40)]);
                }

                var host = random.Next(hosts.Length);
                Poll(fence.IsMember && (replacement is null || random.Next(2) == 0) ? old : replacement!, hosts[host], $"{host}", 100);
                _time.Advance(TimeSpan.FromSeconds(random.NextDouble()));
                old.Expire();
                replacement?.Expire();

                believed = replacement?.IsSettled(Lane) == true ? 40 : believed;
                var inUse = hosts.Sum(held => held.ValidAt("a")?.Grants[0].RateMbps ?? 0);
                Assert.True(inUse <= believed + 1e-5, $"Seed {seed}, step {step}: {inUse} in use, {believed} believed.");
                busiest = Math.Max(busiest, inUse / believed);
            }
        }

        Assert.Equal(1, busiest, 6);
    }

    /// <param name="allocationMbps">Null for one that is recovering.</param>
    private GrantLedger Ledger(double? allocationMbps)
    {
        var ledger = new GrantLedger(Lifetime, recovering: allocationMbps is null, firstGrantId: 1, _time, Term);
        if (allocationMbps is { } rateMbps)
        {
            ledger.Allocate([new(Lane, rateMbps)]);
        }

        return ledger;
    }

    private double Poll(GrantLedger ledger, GrantMemory memory, string host, double demandMbps)
    {
        var grant = ledger.Grant(host, memory.Vouch(new("a", [new("b", demandMbps)])), Lane.Class);
        memory.Keep("a", grant, _time.GetTimestamp());
        return grant.Grants[0].RateMbps;
    }
}
