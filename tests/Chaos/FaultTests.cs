using SwanOrleans.Rig.Chaos;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Chaos.Tests;

/// <summary>A strike ends only once rounds, writes, grants and rule changes have all been seen again, and fails if they are not.</summary>
[Collection("Silo processes")]
public sealed class FaultTests(SharedCluster cluster) : IClassFixture<SharedCluster>
{
    [Theory]
    [InlineData(Fault.KillController)]
    [InlineData(Fault.KillControllerMidUpdate)]
    [InlineData(Fault.FreezeControllerMidUpdate)]
    [InlineData(Fault.KillStandby)]
    [InlineData(Fault.KillBroker)]
    [InlineData(Fault.RestartOneByOne)]
    public async Task Losing_one_silo_is_safe_and_costs_no_host_its_grant(Fault fault) => AssertUnharmed(await cluster.StrikeAsync(fault));

    [Fact]
    public async Task Cutting_off_the_controllers_silo_is_safe_and_costs_no_host_its_grant()
    {
        Assert.SkipWhen(Lan.Absence is not null, Lan.Absence ?? "");
        AssertUnharmed(await cluster.StrikeAsync(Fault.CutOffController));
    }

    [Fact]
    public async Task A_takeover_under_steady_demand_rewrites_no_rule()
    {
        var outcome = await cluster.StrikeAsync(Fault.KillControllerWhenSteady);

        AssertUnharmed(outcome);
        Assert.Equal(0, outcome.Rewrites);
    }

    [Theory]
    [InlineData(Fault.KillTwo)]
    [InlineData(Fault.RestartAllOnNewPorts)]
    [InlineData(Fault.StorageOutage)]
    public async Task Losing_more_is_safe_and_loses_no_acknowledged_write(Fault fault) => AssertSafe(await cluster.StrikeAsync(fault));

    private static void AssertSafe(FaultOutcome outcome) => AssertNone([.. outcome.Breaches, .. outcome.LostWrites]);

    private static void AssertUnharmed(FaultOutcome outcome)
    {
        AssertSafe(outcome);
        AssertNone(outcome.Ungranted);
    }

    private static void AssertNone(IReadOnlyList<string> harms) => Assert.True(harms is [], string.Join('\n', harms));
}
