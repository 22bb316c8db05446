using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;
using static SwanOrleans.Lab.Tests.Labs;

namespace SwanOrleans.Lab.Tests;

/// <summary>Faults that each need a controller of their own.</summary>
public sealed class TriangleTests
{
    private static readonly FlowKey Elastic = new("a", "b", TrafficClass.Elastic);

    [Fact]
    public async Task An_ingress_leaves_a_dead_first_hop_with_no_controller()
    {
        await using var testbed = await StartAsync("first-hop");
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(Token);
        await testbed.AskAsync(Elastic, 30, asking.Token);
        await using var stream = new Datagrams(testbed.Lab, Elastic, 1);
        await DeliverAsync(stream);

        await testbed.KillControllerAsync();
        await testbed.Lab.SetLinkUpAsync(testbed.Wire("a>b"), false);

        await DeliverAsync(stream);
        await asking.CancelAsync();
    }

    [Fact]
    public async Task A_controller_that_is_killed_and_replaced_loses_no_packet_and_rewrites_no_rule()
    {
        await using var testbed = await StartAsync("replaced");
        using var asking = CancellationTokenSource.CreateLinkedTokenSource(Token);
        await testbed.AskAsync(Elastic, 30, asking.Token);
        await using var split = new Datagrams(testbed.Lab, Elastic, 1);
        await using var interactive = new Datagrams(testbed.Lab, new("c", "a", TrafficClass.Interactive), 1);
        await DeliverAsync(split, interactive);
        await using var capture = await Capture.StartAsync(testbed.Lab, Path.Combine(testbed.Folder, "openflow.pcapng"), Token);

        var delivery = await Datagrams.DuringAsync([split, interactive], async () =>
        {
            await testbed.KillControllerAsync();
            testbed.StartController();
            await testbed.WaitForRoundsAsync(2, Token);
        });

        Assert.True(delivery is { Sent: > 0, Lost: 0 }, $"{delivery}");
        Assert.Equal(3, (await capture.ReadAsync("openflow_v4.type == 25", "tcp.stream", Token)).Distinct().Count());
        Assert.Empty(await capture.ReadAsync(Capture.Writes, "frame.number", Token));
        await asking.CancelAsync();
    }

    [Fact]
    public async Task A_link_is_drained_cut_mended_and_undrained_with_no_packet_lost()
    {
        await using var testbed = await StartAsync("drained");
        await using var stream = new Datagrams(testbed.Lab, new("a", "b", TrafficClass.Interactive), 1);
        await DeliverAsync(stream);

        var delivery = await Datagrams.DuringAsync([stream], async () =>
        {
            await testbed.Api.PutAsync("drains/links/a%3Eb", "", Token);
            await testbed.WaitAsync("drains", drains => drains[0].GetProperty("state").ValueEquals("drained"), Token);
            await testbed.Lab.SetLinkUpAsync(testbed.Wire("a>b"), false);
            await SendAsync(stream);
            await testbed.Lab.SetLinkUpAsync(testbed.Wire("a>b"), true);
            await testbed.Api.SendAsync(testbed.Url, HttpMethod.Delete, "drains/links/a%3Eb", null, Token);
            var device = await testbed.WaitAsync("switches/a", state => state.GetProperty("tunnels").EnumerateArray()
                .Any(tunnel => tunnel.GetProperty("port").GetInt32() == 2 && tunnel.GetProperty("sentPackets").GetInt32() > 0), Token);
            Assert.Equal(("drop", 0), (device.GetProperty("metering").GetString(), device.GetProperty("meters").GetArrayLength()));
        });

        Assert.True(delivery is { Sent: > 0, Lost: 0 }, $"{delivery}");
    }

    [Fact]
    public async Task Two_cables_that_are_swapped_are_named_and_left_out_until_the_network_is_corrected()
    {
        await using var testbed = await StartAsync("miswired");
        await using var stream = new Datagrams(testbed.Lab, new("a", "b", TrafficClass.Interactive), 1);
        var swapped = Read(Triangle
            .Replace("b, capacity: 20, fromPort: 2", "b, capacity: 20, fromPort: 3")
            .Replace("c, capacity: 20, fromPort: 3, toPort: 2", "c, capacity: 20, fromPort: 2, toPort: 2"));

        await testbed.Api.PutAsync("network", NetworkFile.ToJson(swapped), Token);

        var switches = await testbed.WaitAsync("switches", all => all[0].GetProperty("faults").GetArrayLength() == 2, Token);
        Assert.Equal("a port 2 is cabled to b port 2, and the network says c port 2.", switches[0].GetProperty("faults")[0].GetString());
        await Eventually.TrueAsync(async () => (await testbed.GetPlanAsync(Token)).Links
            .Where(link => link.CapacityMbps > 0).Select(link => link.Name).Order().SequenceEqual(["b>c", "c>b"]));
        await Eventually.TrueAsync(() => File.ReadAllText(testbed.ControllerLog).Contains("a port 2 is cabled to b port 2"));

        await testbed.Api.PutAsync("network", NetworkFile.ToJson(testbed.Network), Token);
        await DeliverAsync(stream);
    }

    private static Task<Testbed> StartAsync(string name) =>
        Testbed.StartAsync(Read(Triangle), Options(), TimeSpan.FromSeconds(2), Folder(name), Token);
}
