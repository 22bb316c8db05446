using SwanOrleans.Bench.Common;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>TCP connections of equal rate take a split flow, and each tunnel's share of the bytes is set beside its weight.</summary>
internal static class SplitsPart
{
    private const int Clients = 4;
    private const int ConnectionsEach = 128;

    private static readonly FlowKey Flow = new("la", "ny", TrafficClass.Elastic);

    public static async Task RunAsync(Testbed testbed, CancellationToken stopping)
    {
        await testbed.AskAsync(Flow, 85, stopping);
        await testbed.WaitForRoundsAsync(2, stopping);
        await Task.WhenAll(Enumerable.Range(5201, Clients).Select(port => Iperf.RunAsync(
            testbed.Lab.Host(Flow.Source),
            testbed.Lab.Host(Flow.Destination),
            port,
            $"--parallel {ConnectionsEach} --bitrate 50k --length 1448 --time 15 --dscp {Flow.Class.Dscp()}",
            testbed.Folder,
            stopping)));

        var tunnels = new List<(string Switch, int Port, double Weight, double Bytes)>();
        foreach (var device in testbed.Network.FindSite(Flow.Source)!.Switches)
        {
            tunnels.AddRange(
                from tunnel in (await testbed.GetAsync(Testbed.RouteOf(device.Name), stopping)).GetProperty("tunnels").EnumerateArray()
                where tunnel.GetProperty("destination").ValueEquals(Flow.Destination)
                    && tunnel.GetProperty("class").ValueEquals(Flow.Class.Name())
                select (device.Name, tunnel.GetProperty("port").GetInt32(), tunnel.GetProperty("weight").GetDouble(),
                    tunnel.GetProperty("sentBytes").GetDouble()));
        }

        var table = MarkdownTable.Start(
            $"Splits of {Clients * ConnectionsEach} connections", "switch", "port", "weight", "bytes", "standard deviations apart");
        foreach (var split in tunnels.GroupBy(tunnel => tunnel.Switch))
        {
            var bytes = split.Sum(tunnel => tunnel.Bytes);
            var connections = Clients * ConnectionsEach * bytes / tunnels.Sum(tunnel => tunnel.Bytes);
            foreach (var tunnel in split)
            {
                // Each connection is hashed by itself, so a tunnel's count is binomial.
                var (meant, seen) = (tunnel.Weight / split.Sum(other => other.Weight), tunnel.Bytes / bytes);
                var deviations = Math.Abs(seen - meant) / Math.Sqrt(meant * (1 - meant) / connections);
                table.Add(split.Key, $"{tunnel.Port}", $"{meant:0.0%}", $"{seen:0.0%}", $"{deviations:0.0}");
            }
        }
    }
}
