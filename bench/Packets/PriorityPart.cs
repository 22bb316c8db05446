using System.Text.Json;
using SwanOrleans.Bench.Common;
using SwanOrleans.Lab;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>
/// Interactive traffic under a background flood, and through updates. Draining a cable of hk sends its traffic to la by way of ny, onto
/// a link that bcn's traffic has to leave. bcn is far from the controller, so an update in one shot has both there for a moment.
/// </summary>
internal static class PriorityPart
{
    private const int Drains = 5;
    private const double InteractiveMbps = 28;
    private const string Drain = "drains/links/hk-1%3Ela-1";

    private static readonly FlowKey Flood = new("hk", "la", TrafficClass.Background);

    public static LabOptions Lab { get; } =
        new() { Delays = ImmutableArray.Create("bcn-1", "bcn-2").ToDictionary(name => name, _ => TimeSpan.FromMilliseconds(100)) };

    public static async Task RunAsync(Testbed testbed, CancellationToken stopping)
    {
        await using Datagrams near = Interactive(testbed, "hk"), far = Interactive(testbed, "bcn");
        await testbed.AskAsync(Flood, 5, stopping);
        await testbed.WaitForRoundsAsync(3, stopping);
        var table = MarkdownTable.Start(
            "Interactive traffic", "while", "packets", "lost", "of those, in a full queue", "background packets lost in queues");
        await MeasureAsync("nothing else happens", () => Task.Delay(TimeSpan.FromSeconds(10), stopping));

        using var flooding = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var flood = Iperf.RunAsync(
            testbed.Lab.Host(Flood.Source),
            testbed.Lab.Host(Flood.Destination),
            5201,
            $"--udp --parallel 16 --bitrate 3M --length 1400 --time 480 --dscp {Flood.Class.Dscp()}",
            testbed.Folder,
            flooding.Token);
        await MeasureAsync("a background flood ignores its grant", () => Task.Delay(TimeSpan.FromSeconds(20), stopping));
        await MeasureUpdatesAsync("dynamic", new { method = "dynamic" });
        await MeasureUpdatesAsync("staged", new { method = "staged" });
        await MeasureUpdatesAsync("in one shot", new { method = "min-congestion", steps = 1 });
        await flooding.CancelAsync();
        await ((Task)flood).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task MeasureUpdatesAsync(string name, object policy)
        {
            await testbed.Api.PutAsync("policy", JsonSerializer.Serialize(policy), stopping);
            await MeasureAsync($"the flood, and {Drains} drains and undrains, {name}", async () =>
            {
                for (var drain = 0; drain < Drains; drain++)
                {
                    await testbed.Api.PutAsync(Drain, "{}", stopping);
                    await testbed.WaitAsync("drains", drains => drains[0].GetProperty("state").ValueEquals("drained"), stopping);
                    await testbed.Api.SendAsync(testbed.Url, HttpMethod.Delete, Drain, null, stopping);
                    await testbed.WaitForRoundsAsync(2, stopping);
                }
            });
        }

        async Task MeasureAsync(string name, Func<Task> act)
        {
            var before = await testbed.Lab.CountDropsAsync();
            var delivery = await Datagrams.DuringAsync([near, far], act);
            var after = await testbed.Lab.CountDropsAsync();
            table.Add(name, $"{delivery.Sent:N0}", $"{delivery.Lost:N0}", Drops(TrafficClass.Interactive), Drops(TrafficClass.Background));

            string Drops(TrafficClass trafficClass) => $"{after[trafficClass] - before[trafficClass]:N0}";
        }
    }

    private static Datagrams Interactive(Testbed testbed, string source) =>
        new(testbed.Lab, new(source, "la", TrafficClass.Interactive), InteractiveMbps, frameBytes: 1500, sources: 2048);
}
