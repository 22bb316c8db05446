using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class RateBoundsTests
{
    private static readonly Share Held = new(new BrokerId("s", "a"), new("a", "b", TrafficClass.Elastic), 80, 1, 80);

    private readonly List<double> _written = [];
    private readonly RateBounds _bounds;
    private ImmutableArray<LaneBound> _stored;
    private bool _timesOut;

    public RateBoundsTests() => _bounds = new([new LaneBound(Held.Broker!, Held.Lane, 80)], rows =>
    {
        _stored = rows;
        _written.Add(rows.Single().CeilingMbps);
        return _timesOut ? throw new IOException() : Task.CompletedTask;
    });

    [Fact]
    public void A_bound_that_was_stored_without_a_demand_is_taken_for_it() => Assert.Equal([Held], _bounds.Inherited);

    [Theory]
    [InlineData(300, 300)]
    [InlineData(20, 90)]
    public async Task A_new_controller_inherits_the_demand_but_none_below_the_bound(double demandMbps, double inheritedMbps)
    {
        var share = Held with { DemandMbps = demandMbps, CeilingMbps = 90 };

        await _bounds.SettleAsync([share]);

        Assert.Equal([share with { DemandMbps = inheritedMbps }], new RateBounds(_stored, _ => Task.CompletedTask).Inherited);
    }

    [Fact]
    public async Task A_rise_is_stored_before_the_round_a_fall_after_it_and_a_steady_rate_never()
    {
        await _bounds.CoverAsync([Held]);
        await _bounds.SettleAsync([Held]);
        await _bounds.SettleAsync([Held with { DemandMbps = 500 }]);
        await _bounds.CoverAsync([Held with { CeilingMbps = 90 }]);
        await _bounds.CoverAsync([Held with { CeilingMbps = 60 }]);
        await _bounds.SettleAsync([Held with { CeilingMbps = 50 }]);

        Assert.Equal([90, 50], _written);
    }

    [Fact]
    public async Task A_fall_that_may_have_been_stored_does_not_cover_the_old_rate()
    {
        _timesOut = true;
        await Assert.ThrowsAsync<IOException>(() => _bounds.SettleAsync([Held with { CeilingMbps = 50 }]));
        _timesOut = false;

        await _bounds.CoverAsync([Held]);

        Assert.Equal([50, 80], _written);
    }
}
