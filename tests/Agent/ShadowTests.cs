using SwanOrleans.Agent.Tests.Support;

namespace SwanOrleans.Agent.Tests;

public sealed class ShadowTests
{
    private const string Services = "--service backups=port:5201 --service web=port:443";

    [Fact]
    public async Task It_reports_traffic_that_it_neither_limits_nor_marks_until_the_controller_goes_live()
    {
        await using var bed = await Testbed.StartAsync();
        (bed.Controller.IsShadow, bed.Controller.RateMbps) = (true, 0);
        await bed.Host.RunAsync("tc qdisc add dev eth0 root handle 1: pfifo");
        var before = await bed.RulesAsync();
        Assert.Contains("Add --shadow", await bed.RefusalAsync(Services), StringComparison.Ordinal);

        var agent = bed.Start(bed.AgentCommand($"{Services} --shadow"));
        bed.Traffic.Flood(5201);
        bed.Traffic.Flood(443);
        await Eventually.TrueAsync(() => agent.Exited.IsCompleted
            || (bed.Controller.DemandMbps("backups") > 1 && bed.Controller.DemandMbps("web") > 1 && bed.Controller.SentMbps("web") > 0));

        Assert.InRange(bed.Controller.DemandMbps("backups"), 1, 15);
        var sent = (await bed.ArrivedAsync(5201))[0];
        await bed.ArrivesAsync(5201, dscp: 0, sent + 100_000);
        Assert.Equal([0], (await bed.ArrivedAsync(5201)).Keys.Union((await bed.ArrivedAsync(443)).Keys));

        bed.Controller.IsShadow = false;
        Assert.Equal(2, await agent.Exited.WaitAsync(TestContext.Current.CancellationToken));
        Assert.Contains("Leave out --shadow", agent.LastLines, StringComparison.Ordinal);
        Assert.Equal(before, await bed.RulesAsync());
    }
}
