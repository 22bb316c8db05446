using System.Diagnostics;
using SwanOrleans.Agent.Tests.Support;

namespace SwanOrleans.Agent.Tests;

public sealed class BurstTests
{
    private const int Normal = 46;
    private const int Burst = 36;
    private const int DatagramBytes = 1028;
    private const int NormalBytesPerSecond = 25_000;

    [Fact]
    public async Task With_the_controller_gone_what_exceeds_the_normal_rate_is_marked_and_nothing_is_lost()
    {
        await using var bed = await Testbed.StartAsync();
        bed.Controller.NormalRates = [new("nyc", NormalBytesPerSecond / 125_000.0)];
        await bed.StartAgentAsync("--service web=port:443-444");
        await Eventually.TrueAsync(async () => (await bed.RulesAsync()).Contains("limit rate over", StringComparison.Ordinal));

        bed.Traffic.Send(443, datagrams: 10);
        await bed.ArrivesAsync(443, Normal, 10 * DatagramBytes);
        await Eventually.TrueAsync(() => bed.Controller.HasHeardOfTraffic);
        await bed.Controller.DisposeAsync();

        var since = Stopwatch.GetTimestamp();
        bed.Traffic.Send(444, datagrams: 200);
        var seconds = Stopwatch.GetElapsedTime(since).TotalSeconds;
        await Eventually.TrueAsync(async () => (await bed.ArrivedAsync(444)).Values.Sum() == 200 * DatagramBytes);

        // The limit holds a second of credit, less what the first ten datagrams may still owe.
        var arrived = await bed.ArrivedAsync(444);
        Assert.Equal([Burst, Normal], arrived.Keys.Order());
        Assert.InRange(arrived[Normal], NormalBytesPerSecond - (11 * DatagramBytes), (1 + seconds) * NormalBytesPerSecond);
    }
}
