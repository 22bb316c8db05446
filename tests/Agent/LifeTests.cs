using System.Net.Sockets;
using System.Text;
using SwanOrleans.Agent.Tests.Support;

namespace SwanOrleans.Agent.Tests;

public sealed class LifeTests
{
    private const string Backups = "--service backups=port:5201";

    [Fact]
    public async Task Traffic_stops_when_the_grant_of_a_killed_agent_lapses()
    {
        await using var bed = await Testbed.StartAsync();
        bed.Controller.Lifetime = TimeSpan.FromSeconds(4);
        var agent = await bed.StartAgentAsync($"{Backups} --service web=port:443");
        bed.Traffic.Flood(5201);
        bed.Traffic.Stream(5201);
        await bed.ArrivesAsync(5201, dscp: 8, bytes: 100_000);

        await bed.Controller.FallSilentAsync("backups");
        await agent.KillAsync();
        await bed.Controller.LapsedAsync();

        await bed.AssertBlockedAsync(5201);
        Assert.Equal([8], (await bed.ArrivedAsync(5201)).Keys);
        bed.Traffic.Send(443, datagrams: 1);
        await bed.ArrivesAsync(443, dscp: 46);
    }

    [Fact]
    public async Task An_agent_takes_over_from_a_killed_one_and_on_exit_leaves_only_what_others_made()
    {
        await using var bed = await Testbed.StartAsync();
        await bed.Host.RunAsync("""
            tc qdisc add dev eth0 clsact
            tc qdisc add dev lo root handle 1: htb
            nft 'add table ip swan; add chain ip swan output { type filter hook output priority 0; }'
            nft 'add rule ip swan output udp dport 7 drop'
            """);
        var before = await bed.RulesAsync();
        var first = await bed.StartAgentAsync($"--service sync=port:5202 {Backups}");
        bed.Traffic.Flood(5201);
        await bed.Controller.ObeyedAsync("backups");
        Assert.Contains("Another agent is running on eth0", await bed.RefusalAsync(Backups), StringComparison.Ordinal);
        await first.KillAsync();

        var second = await bed.StartAgentAsync("--service sync=port:5201");
        await bed.ArrivesAsync(5201, dscp: 10);
        Assert.DoesNotContain("5357:2 ", await bed.RulesAsync(), StringComparison.Ordinal);

        Assert.Equal(0, await second.StopAsync());
        Assert.Equal(before, await bed.RulesAsync());
        await bed.ArrivesAsync(5201, dscp: 0);
    }

    [Fact]
    public async Task As_the_unit_runs_it_an_agent_reports_readiness_and_leaves_its_services_blocked_until_cleaned()
    {
        await using var bed = await Testbed.StartAsync();
        var before = await bed.RulesAsync();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(Path.Combine(bed.Folder, "notify")));
        var agent = await bed.StartAgentAsync(
            $"{Backups} --on-exit block", "setpriv", "--bounding-set=-all,+net_admin", "env", $"NOTIFY_SOCKET={systemd.LocalEndPoint}");
        var notice = new byte[64];
        var length = await systemd.ReceiveAsync(notice, TestContext.Current.CancellationToken);
        Assert.Equal("READY=1", Encoding.ASCII.GetString(notice, 0, length));
        bed.Traffic.Flood(5201);
        await bed.ArrivesAsync(5201, dscp: 8);

        Assert.Equal(0, await agent.StopAsync());
        await bed.AssertBlockedAsync(5201);

        Assert.Equal(0, await bed.Start([.. Rig.SwanProgram.Command, "agent", "--interface", "eth0", "--clean"]).Exited);
        Assert.Equal(before, await bed.RulesAsync());
    }

    [Fact]
    public async Task Rules_that_somebody_removes_are_put_back()
    {
        await using var bed = await Testbed.StartAsync();
        var agent = await bed.StartAgentAsync(Backups);
        bed.Traffic.Flood(5201);
        await bed.Controller.ObeyedAsync("backups");

        foreach (var damage in new[] { "nft flush ruleset", "tc qdisc del dev eth0 root" })
        {
            await bed.Host.RunAsync(damage);
            await Eventually.TrueAsync(async () => await bed.RulesAsync() is var rules
                && rules.Contains("rate 2Mbit", StringComparison.Ordinal) && rules.Contains("5357:1 timeout", StringComparison.Ordinal));
        }

        Assert.Contains("warning: Installing the rules again", agent.LastLines, StringComparison.Ordinal);
    }
}
