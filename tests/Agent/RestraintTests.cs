using System.Net.Sockets;
using SwanOrleans.Agent.Tests.Support;

namespace SwanOrleans.Agent.Tests;

public sealed class RestraintTests
{
    private const string Backups = "--service backups=port:5201";

    [Fact]
    public async Task Somebody_elses_qdisc_is_neither_replaced_nor_cleaned()
    {
        await using var bed = await Testbed.StartAsync();
        await bed.Host.RunAsync("tc qdisc add dev eth0 root handle 1: htb; tc class add dev eth0 parent 1: classid 1:1 htb rate 9mbit");
        var before = await bed.RulesAsync();

        Assert.Contains("eth0 has the qdisc 'htb 1:'", await bed.RefusalAsync(Backups), StringComparison.Ordinal);
        Assert.Equal(0, await bed.Start(bed.AgentCommand("--clean")).Exited);
        Assert.Equal(before, await bed.RulesAsync());
    }

    [Fact]
    public async Task An_agent_whose_qdisc_is_replaced_gives_up_and_leaves_its_services_blocked()
    {
        await using var bed = await Testbed.StartAsync();
        var agent = await bed.StartAgentAsync(Backups);
        await bed.Host.RunAsync("tc qdisc replace dev eth0 root handle 1: pfifo");

        Assert.Equal(2, await agent.Exited.WaitAsync(TestContext.Current.CancellationToken));
        Assert.Contains("qdisc pfifo 1: dev eth0 root", await bed.RulesAsync(), StringComparison.Ordinal);
        Assert.Throws<SocketException>(() => bed.Traffic.Send(5201, datagrams: 1));
    }

    [Fact]
    public async Task What_cannot_work_is_named_and_leaves_nothing()
    {
        await using var bed = await Testbed.StartAsync();
        var before = await bed.RulesAsync();
        var brokenNft = Path.Combine(bed.Folder, "nft");
        File.CreateSymbolicLink(brokenNft, Lab.Programs.Find("false")!);

        Assert.Contains("refuses service 'logs'", await bed.RefusalAsync($"{Backups} --service logs=port:1"), StringComparison.Ordinal);
        Assert.Contains("no such user", await bed.RefusalAsync("--service sync=user:no\";body"), StringComparison.Ordinal);
        Assert.Contains("CAP_NET_ADMIN", await bed.RefusalAsync(Backups, "setpriv", "--bounding-set=-all"), StringComparison.Ordinal);
        var path = $"PATH={bed.Folder}:{Environment.GetEnvironmentVariable("PATH")}";
        Assert.Contains("'nft -f -' failed", await bed.RefusalAsync(Backups, "env", path), StringComparison.Ordinal);
        await bed.Host.RunAsync("ip link property add dev eth0 altname wan");
        bed.Interface = "wan";
        Assert.Contains("the interface's own, eth0", await bed.RefusalAsync(Backups), StringComparison.Ordinal);
        Assert.Equal(before, await bed.RulesAsync());
    }

    [Fact]
    public async Task A_dry_run_changes_nothing_asks_for_nothing_and_prints_commands_that_work()
    {
        await using var bed = await Testbed.StartAsync();
        var before = await bed.RulesAsync();

        var agent = bed.Start(["setpriv", "--bounding-set=-all", .. bed.AgentCommand($"{Backups} --service sync=user:1001 --dry-run")]);
        Assert.Equal(0, await agent.Exited);
        Assert.Equal(before, await bed.RulesAsync());
        Assert.False(bed.Controller.HasBeenAsked);

        var steps = File.ReadAllText(agent.LogPath).Split("# On exit");
        await bed.Host.RunAsync(steps[0]);
        Assert.Contains("rate 100Mbit", await bed.RulesAsync(), StringComparison.Ordinal);
        await bed.Host.RunAsync(steps[1]);
        Assert.Equal(before, await bed.RulesAsync());
    }
}
