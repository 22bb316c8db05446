using SwanOrleans.Model;
using SwanOrleans.Rig;
using SwanOrleans.Rig.Packets;
using static SwanOrleans.Lab.Tests.Labs;

namespace SwanOrleans.Lab.Tests;

/// <summary>Real packets through <c>examples/testbed.yaml</c>. Each test mends what it breaks.</summary>
public sealed class LiveControllerTests(SharedTestbed shared) : IClassFixture<SharedTestbed>
{
    [Fact]
    public async Task Every_site_reaches_every_other()
    {
        var testbed = await shared.GetAsync();
        foreach (var source in testbed.Network.Sites)
        {
            Datagrams[] streams = [.. testbed.Network.Sites.Remove(source).Select(site => Interactive(testbed, source.Name, site.Name))];
            await DeliverAsync(streams);
            await Task.WhenAll(streams.Select(stream => stream.DisposeAsync().AsTask()));
        }
    }

    [Fact]
    public async Task A_background_flood_fills_only_its_own_queue()
    {
        var testbed = await shared.GetAsync();
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(Token);
        await testbed.AskAsync(new("hk", "la", TrafficClass.Background), 5, asking.Token);
        await testbed.AskAsync(new("hk", "la", TrafficClass.Elastic), 5, asking.Token);
        await using var interactive = Interactive(testbed, "hk", "la");
        await using var elastic = new Datagrams(testbed.Lab, new("hk", "la", TrafficClass.Elastic), 1);
        await DeliverAsync(interactive, elastic);
        var before = await testbed.Lab.CountDropsAsync();

        await using var flood = new Datagrams(testbed.Lab, new("hk", "la", TrafficClass.Background), 60, frameBytes: 1400);
        await Eventually.TrueAsync(async () =>
            (await testbed.Lab.CountDropsAsync())[TrafficClass.Background] > before[TrafficClass.Background] + 2000);

        var after = await testbed.Lab.CountDropsAsync();
        Assert.Equal([TrafficClass.Background], after.Keys.Where(trafficClass => after[trafficClass] > before[trafficClass]));
        await asking.CancelAsync();
    }

    [Fact]
    public async Task Traffic_leaves_a_cable_that_is_cut_beyond_its_first_hop()
    {
        var testbed = await shared.GetAsync();
        await using var stream = Interactive(testbed, "hk", "bcn");
        await DeliverAsync(stream);
        var flow = (await testbed.GetPlanAsync(Token)).Flows.Single(planned => planned.Flow.Name == "hk>bcn/interactive");
        var wire = flow.Tunnels[0].Route.Links.Join(testbed.Network.Wires, link => link, each => each.Name, (_, each) => each).ElementAt(1);

        await testbed.Lab.SetLinkUpAsync(wire, false);

        await DeliverAsync(stream);
        await testbed.Lab.SetLinkUpAsync(wire, true);
    }

    [Fact]
    public async Task A_site_that_loses_one_of_its_switches_still_sends_and_receives()
    {
        var testbed = await shared.GetAsync();
        await using Datagrams outward = Interactive(testbed, "mia", "hk"), inward = Interactive(testbed, "la", "mia");
        await DeliverAsync(outward, inward);

        await testbed.Lab.SetSwitchUpAsync(testbed.Network.FindSwitch("mia-2")!, false);

        await DeliverAsync(outward, inward);
        await testbed.Lab.SetSwitchUpAsync(testbed.Network.FindSwitch("mia-2")!, true);
        await DeliverAsync(outward, inward);
    }

    [Fact]
    public async Task Entries_that_someone_changed_are_repaired_and_a_foreign_rule_is_left_alone()
    {
        var testbed = await shared.GetAsync();
        var ovs = testbed.Lab.Ovs;
        await using var stream = Interactive(testbed, "hk", "la");
        await DeliverAsync(stream);

        await ovs.OfctlAsync("add-flow", "la-1", "cookie=0xf00,priority=7,udp,tp_dst=9,actions=drop");
        await ovs.OfctlAsync("add-flow", "la-1", "cookie=0x5357000000000000,priority=8,arp,actions=drop");
        await ovs.OfctlAsync("mod-flows", "la-1", "table=1,actions=drop");
        await ovs.OfctlAsync("del-groups", "hk-2");

        await Eventually.TrueAsync(async () => !(await ovs.OfctlAsync("dump-flows", "la-1")).Contains("arp"));
        await DeliverAsync(stream);
        Assert.Contains("cookie=0xf00", await ovs.OfctlAsync("dump-flows", "la-1"));
    }

    [Fact]
    public async Task A_second_lab_refuses_a_controller_that_has_switches()
    {
        var testbed = await shared.GetAsync();
        string[] options = ["--api", $"{testbed.Url}", "--controller", $"tcp:127.0.0.1:{FreePorts.Next()}", "--name", Options().Name];

        var refusal = await Assert.ThrowsAsync<IOException>(() =>
            Programs.RunAsync([.. SwanProgram.Command, "lab", SharedTestbed.NetworkPath, "--for", "1s", .. options]));

        Assert.Contains("already drives switches: 10 are connected", refusal.Message);
    }

    private static Datagrams Interactive(Testbed testbed, string source, string destination) =>
        new(testbed.Lab, new(source, destination, TrafficClass.Interactive), 1);
}
