using SwanOrleans.Contracts;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class TwoSwitchTests
{
    private static readonly string[] Sites = ["a", "m", "b"];

    [Theory]
    [InlineData(Policy.Dynamic)]
    [InlineData("staged")]
    public async Task A_source_a_transit_and_a_destination_site_each_outlive_a_switch_and_take_it_back_empty(string method)
    {
        await using var system = await StartAsync(TwoSwitchTriangle, EveryClass, control => control.FirstHold = TimeSpan.Zero, method);
        foreach (var (lost, backgroundMbps) in new[] { ("a-1", 700), ("m-2", 1200), ("b-1", 700) })
        {
            await system.SettlesAtAsync(1700);

            system.Kill(lost);
            await system.SettlesAtAsync(backgroundMbps);
            await AllDeliverAsync(system);

            system.Revive();
            await system.SettlesAtAsync(1700);
            await AllDeliverAsync(system);
        }

        system.AssertSafe();
    }

    [Theory]
    [InlineData(Policy.Dynamic)]
    [InlineData("staged")]
    public async Task A_switch_without_its_host_port_neither_takes_nor_delivers_traffic_and_still_passes_it_on(string method)
    {
        await using var system = await StartAsync(TwoSwitchTriangle, EveryClass, method: method);
        foreach (var (detached, backgroundMbps) in new[] { ("a-1", 700), ("m-2", 1700), ("b-1", 700) })
        {
            await system.SettlesAtAsync(1700);

            system.Network.SetHostPortUp(detached, up: false);
            await AllDeliverAsync(system);
            await system.SettlesAtAsync(backgroundMbps);

            system.Network.SetHostPortUp(detached, up: true);
            await system.SettlesAtAsync(1700);
            await AllDeliverAsync(system);
        }

        system.AssertSafe();
    }

    [Fact]
    public async Task A_switch_that_dies_with_its_connection_open_is_not_waited_for()
    {
        await using var system = await StartAsync(TwoSwitchTriangle, EveryClass);
        await system.SettlesAtAsync(1700);
        var dead = system.Network.Switch("m-2");

        dead.Faults.IsDeaf = true;
        system.Network.Rewire(
            system.Server.Intent.Current.Network!.WithCapacities(wire => wire.From == "m-2" || wire.To == "m-2" ? 0 : wire.CapacityMbps));

        await system.DeliversAsync("a", "b");
        Assert.Equal(1, dead.Connections);
        system.AssertSafe();

        // The server would not stop until its last question to the switch had timed out.
        dead.Disconnect();
    }

    /// <summary>Only a to b has traffic, but every pair must have a tunnel for the interactive traffic that may start.</summary>
    private static Task AllDeliverAsync(LiveSystem system) => Eventually.TrueAsync(() => system.Delivers("a", "b")
        && Sites.All(from => Sites.All(to => from == to || system.Delivers(from, to, TrafficClass.Interactive))));
}
