using SwanOrleans.OpenFlow;
using static SwanOrleans.Emulation.Tests.Mods;

namespace SwanOrleans.Emulation.Tests;

public sealed class SwitchReportsTests
{
    [Fact]
    public async Task A_large_table_comes_in_parts_of_which_only_the_last_says_no_more()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptAsync("a");
        await a.ApplyAsync(Labels(3000));

        var parts = (await a.AskAsync(new FlowStatsRequest())).Cast<FlowStatsReply>().ToList();

        Assert.Equal(3000, parts.SelectMany(part => part.Items).DistinctBy(rule => rule.Entry.Match).Count());
        Assert.Equal([true, false], parts.Select(part => part.More).Distinct());
        Assert.Same(parts[^1], parts.Single(part => !part.More));
    }

    [Fact]
    public async Task Counters_integrate_the_rate_and_outlast_a_rule_s_replacement_unless_reset()
    {
        await using var rig = new Rig("a-b");
        var (a, b) = (await rig.AcceptAsync("a"), await rig.AcceptAsync("b"));
        await a.ApplyAsync(Add(To("b"), Out(2)));
        await b.ApplyAsync(Add(To("b"), Out(1)));

        rig.Send("a", "b", 8);
        rig.Time.Advance(TimeSpan.FromSeconds(2));
        await a.ApplyAsync(Add(To("b"), Out(2)));
        rig.Send("a", "b", 80);
        rig.Time.Advance(TimeSpan.FromSeconds(1));

        var rule = Assert.Single(await a.RulesAsync());
        Assert.Equal((12_000_000ul, 8_000ul, TimeSpan.FromSeconds(1)), (rule.Bytes, rule.Packets, rule.Age));
        Assert.Equal(
            [(1u, 0ul, 12_000_000ul), (2u, 12_000_000ul, 0ul)],
            (await b.ListAsync<PortStats>(new PortStatsRequest())).Select(port => (port.Port, port.ReceivedBytes, port.SentBytes)));
        await a.ApplyAsync(Add(To("b"), Out(2)) with { Flags = FlowMod.ResetCounts });
        Assert.Equal(0ul, Assert.Single(await a.RulesAsync()).Bytes);
    }

    [Fact]
    public async Task A_host_stops_at_the_end_of_its_grant_however_late_anyone_looks()
    {
        await using var rig = new Rig("a-b");
        var a = await rig.AcceptAsync("a");

        rig.Emulated.SetSending("host", new("a", "b", Model.TrafficClass.Elastic), 8, rig.Time.GetUtcNow().AddSeconds(3));
        rig.Time.Advance(TimeSpan.FromHours(1));

        Assert.Equal(3_000_000ul, Assert.Single(await a.ListAsync<PortStats>(new PortStatsRequest(1))).ReceivedBytes);
    }

    [Fact]
    public async Task Both_ends_of_a_link_report_it_down_and_up()
    {
        await using var rig = new Rig("a-c a-b");
        (Peer Peer, uint Port)[] ends = [(await rig.AcceptAsync("a"), 3), (await rig.AcceptAsync("b"), 2)];

        foreach (var up in new[] { false, true })
        {
            rig.Emulated.SetLinkUp("b>a", up);
            foreach (var (peer, port) in ends)
            {
                var status = Assert.IsType<PortStatus>(Assert.Single(await peer.AskAsync()));
                Assert.Equal((PortReason.Modify, port, !up), (status.Reason, status.Port.Number, status.Port.IsDown));
            }
        }
    }

    [Fact]
    public async Task On_rewiring_switches_come_and_go_and_those_that_stay_keep_their_tables()
    {
        await using var rig = new Rig("a-b b-c");
        var (a, b, c) = (await rig.AcceptAsync("a"), await rig.AcceptAsync("b"), await rig.AcceptAsync("c"));
        await a.ApplyAsync(Labels(3));

        rig.Rewire("a-b a-d");

        Assert.Equal(PortReason.Add, Assert.IsType<PortStatus>(await a.ReadAsync()).Reason);
        Assert.Equal(PortReason.Delete, Assert.IsType<PortStatus>(await b.ReadAsync()).Reason);
        await Assert.ThrowsAsync<IOException>(c.ReadAsync);
        Assert.Equal(3, (await a.RulesAsync()).Count);
        Assert.Empty(await (await rig.AcceptAsync("d")).RulesAsync());
        Assert.Contains("'c'", Assert.Throws<ArgumentException>(() => rig.Emulated.Switch("c")).Message, StringComparison.Ordinal);
    }
}
