using System.Diagnostics;
using SwanOrleans.Agent.Tests.Support;

namespace SwanOrleans.Agent.Tests;

public sealed class RateTests
{
    [Fact]
    public async Task Backlogged_senders_keep_to_their_grants_carry_their_marks_and_ask_for_more()
    {
        await using var bed = await Testbed.StartAsync();
        await bed.StartAgentAsync("--service backups=port:5201 --service sync=port:5202 --opening-rate 5");
        bed.Traffic.Stream(5201);
        bed.Traffic.Flood(5202);
        await Task.WhenAll(bed.Controller.ObeyedAsync("backups"), bed.Controller.ObeyedAsync("sync"));

        await Task.WhenAll(AssertKeptAsync(bed, 5201, dscp: 8), AssertKeptAsync(bed, 5202, dscp: 10));

        // TCP has slowed to its 2 Mbps, and offers no more than that.
        await Eventually.TrueAsync(() => bed.Controller.DemandMbps("backups") == 20);

        // The flood offers several times its grant, and reports what left.
        await Eventually.TrueAsync(() => bed.Controller.SentMbps("sync") is > 1.8 and < 2.1);
    }

    [Fact]
    public async Task A_lower_grant_is_in_force_when_it_is_acknowledged()
    {
        await using var bed = await Testbed.StartAsync();
        bed.Controller.RateMbps = 50;

        // With a tc this slow, an agent that acknowledged first would be caught at the old rate.
        var slowTc = Path.Combine(bed.Folder, "tc");
        await bed.Host.RunAsync($"printf '#!/bin/sh\\nsleep 0.5; exec {Lab.Programs.Find("tc")} \"$@\"' >{slowTc}; chmod +x {slowTc}");
        await bed.StartAgentAsync("--service backups=port:5201", "env", $"PATH={bed.Folder}:{Environment.GetEnvironmentVariable("PATH")}");
        bed.Traffic.Stream(5201);
        await bed.ArrivesAsync(5201, dscp: 8, bytes: 1_000_000);
        Assert.Contains("rate 50Mbit", await bed.RulesAsync(), StringComparison.Ordinal);

        bed.Controller.RateMbps = 1;
        await bed.Controller.ObeyedAsync("backups");
        Assert.DoesNotContain("rate 50Mbit", await bed.RulesAsync(), StringComparison.Ordinal);
        await AssertKeptAsync(bed, 5201, dscp: 8);

        bed.Controller.RateMbps = 0;
        await bed.Controller.ObeyedAsync("backups");
        await bed.AssertBlockedAsync(5201);
    }

    [Fact]
    public async Task Demand_is_seen_while_nothing_is_granted_and_nothing_is_sent()
    {
        await using var bed = await Testbed.StartAsync();
        bed.Controller.RateMbps = 0;
        await bed.StartAgentAsync("--service backups=port:5201 --service sync=port:5202 --opening-rate 1");
        bed.Traffic.Stream(5201);
        bed.Traffic.Flood(5202);

        await Eventually.TrueAsync(() => bed.Controller.DemandMbps("backups") == 1 && bed.Controller.DemandMbps("sync") > 1);
        Assert.Empty(await bed.ArrivedAsync(5201));
        Assert.Empty(await bed.ArrivedAsync(5202));
    }

    [Fact]
    public async Task Interactive_traffic_needs_no_grant_until_its_class_is_changed()
    {
        await using var bed = await Testbed.StartAsync();
        bed.Controller.RateMbps = 0;
        await bed.StartAgentAsync("--service web=port:443");
        bed.Traffic.Flood(443);
        await bed.ArrivesAsync(443, dscp: 46, bytes: 100_000);
        Assert.Equal(0, bed.Controller.DemandMbps("web"));

        bed.Controller.Marks["web"] = 10;
        await bed.Controller.ObeyedAsync("web");
        await bed.AssertBlockedAsync(443);
        bed.Controller.RateMbps = 2;
        await bed.ArrivesAsync(443, dscp: 10);
    }

    /// <summary>Waits for two seconds' worth of the grant, and sees that it came no sooner than the grant allows.</summary>
    private static async Task AssertKeptAsync(Testbed bed, int port, int dscp)
    {
        const int burstBytes = 10_000;
        var bytesPerSecond = bed.Controller.RateMbps * 125_000;
        var (since, before) = (Stopwatch.GetTimestamp(), (await bed.ArrivedAsync(port)).GetValueOrDefault(dscp));
        await bed.ArrivesAsync(port, dscp, before + (long)(2 * bytesPerSecond));
        var (mark, bytes) = Assert.Single(await bed.ArrivedAsync(port));
        Assert.Equal(dscp, mark);
        Assert.InRange(bytes - before, 0, (Stopwatch.GetElapsedTime(since).TotalSeconds * bytesPerSecond) + burstBytes);
    }
}
