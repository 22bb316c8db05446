using System.Diagnostics;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>Cut cables and killed controllers, with a thin stream of packets in every class between every two sites.</summary>
internal static class FaultsPart
{
    private const int Kills = 5;

    public static Task CutAsync(Testbed testbed, CancellationToken stopping) => WithStreamsAsync(testbed, async streams =>
    {
        var table = MarkdownTable.Start(
            "Time from a cut to the last lost packet", ["cable", .. TrafficClasses.ByPriority.Select(TrafficClasses.Name)]);
        foreach (var wire in Cables.Of(testbed.Network).Firsts)
        {
            var cutAt = Stopwatch.GetTimestamp();
            var watched = Task.Delay(TimeSpan.FromSeconds(4), stopping);
            var deliveries =
                Task.WhenAll(TrafficClasses.ByPriority.Select(each => Datagrams.DuringAsync([.. streams[each]], () => watched)));
            await testbed.Lab.SetLinkUpAsync(wire, false);
            table.Add([wire.Name, .. (await deliveries).Select(delivery =>
                delivery.LastLoss is { } at ? $"{Stopwatch.GetElapsedTime(cutAt, at).TotalMilliseconds:0} ms" : "no loss")]);
            await testbed.Lab.SetLinkUpAsync(wire, true);
            await testbed.WaitForRoundsAsync(2, stopping);
        }
    }, stopping);

    public static Task ReplaceAsync(Testbed testbed, CancellationToken stopping) => WithStreamsAsync(testbed, async streams =>
    {
        var table = MarkdownTable.Start(
            "From killing the controller to the second round of the next", "kill", "time", "packets", "lost", "flow-mods and group-mods");
        for (var kill = 1; kill <= Kills; kill++)
        {
            await using var capture = await Capture.StartAsync(testbed.Lab, Path.Combine(testbed.Folder, $"{kill}.pcapng"), stopping);
            var watch = Stopwatch.StartNew();
            var delivery = await Datagrams.DuringAsync([.. streams.SelectMany(each => each)], async () =>
            {
                await testbed.KillControllerAsync();
                testbed.StartController();
                await testbed.WaitForRoundsAsync(2, stopping);
                watch.Stop();
            });
            var writes = (await capture.ReadAsync(Capture.Writes, "openflow_v4.type", stopping)).Count(type => type is "14" or "15");
            table.Add($"{kill}", Figures.Time(watch.Elapsed.TotalSeconds), $"{delivery.Sent:N0}", $"{delivery.Lost:N0}", $"{writes}");

            // Brokers recover for a grant's life.
            await testbed.WaitForRoundsAsync(3, stopping);
        }
    }, stopping);

    /// <summary>Hosts ask for more than the network has, so that the plan fills it and a change needs lower grants first.</summary>
    private static async Task WithStreamsAsync(
        Testbed testbed, Func<ILookup<TrafficClass, Datagrams>, Task> measure, CancellationToken stopping)
    {
        FlowKey[] flows =
        [
            .. from source in testbed.Network.Sites
               from destination in testbed.Network.Sites.Remove(source)
               from trafficClass in TrafficClasses.ByPriority
               select new FlowKey(source.Name, destination.Name, trafficClass),
        ];
        await Task.WhenAll(flows.Where(flow => flow.Class != TrafficClass.Interactive)
            .Select(flow => testbed.AskAsync(flow, flow.Class == TrafficClass.Elastic ? 8 : 40, stopping, enough: 0.01)));
        var streams = flows.ToLookup(flow => flow.Class, flow => new Datagrams(testbed.Lab, flow, 0.2, sources: 16));
        try
        {
            await testbed.WaitForRoundsAsync(4, stopping);
            await measure(streams);
        }
        finally
        {
            await Task.WhenAll(streams.SelectMany(each => each).Select(stream => stream.DisposeAsync().AsTask()));
        }
    }
}
