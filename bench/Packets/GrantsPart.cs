using System.Diagnostics;
using System.Text.Json.Nodes;
using SwanOrleans.Bench.Common;
using SwanOrleans.Contracts;
using SwanOrleans.Lab;
using SwanOrleans.Model;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>Hosts under <c>swan agent</c> send all that they can, and that is set beside their share of the plan.</summary>
internal static class GrantsPart
{
    private const int WarmSeconds = 30;
    private const int Seconds = 30;

    private static readonly Sender[] Senders =
    [
        new(new("hk", "la", TrafficClass.Elastic), Host: 1),
        new(new("hk", "la", TrafficClass.Elastic), Host: 2),
        new(new("hk", "ny", TrafficClass.Background), Host: 3),
        new(new("bcn", "mia", TrafficClass.Elastic), Host: 1),
        new(new("bcn", "ny", TrafficClass.Background), Host: 2),
    ];

    public static async Task RunAsync(Testbed testbed, CancellationToken stopping)
    {
        await testbed.Api.AddServicesAsync(Senders.Select(sender => new Service(sender.Service, sender.Flow.Class, 1)), stopping);
        var hosts = Array.ConvertAll(Senders, sender => testbed.Lab.Host(sender.Flow.Source, sender.Host));
        var agents = Senders.Zip(hosts, (sender, host) => testbed.StartAgent(host, $"{sender.Service}=port:{sender.Port}")).ToList();
        try
        {
            while (!agents.TrueForAll(agent => agent.LastLines.Contains("Enforcing", StringComparison.Ordinal)))
            {
                await Task.Delay(100, stopping);
            }

            var arrived = Task.WhenAll(Senders.Zip(hosts, (sender, host) => SendAsync(testbed, sender, host, stopping)));
            await Task.Delay(TimeSpan.FromSeconds(WarmSeconds), stopping);
            var sent = Task.WhenAll(hosts.Select(host => MeasureSentAsync(host, stopping)));
            var plans = new List<Plan>();
            while (!sent.IsCompleted)
            {
                plans.Add(await testbed.GetPlanAsync(stopping));
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }

            Print(plans, await sent, await arrived);
            var drops = (await testbed.Lab.CountDropsAsync()).Select(queue => $"{queue.Value:N0} {queue.Key.Name()}");
            Console.WriteLine($"\nPackets that found a link's queue full: {string.Join(", ", drops)}.");
        }
        finally
        {
            await Task.WhenAll(agents.Select(agent => agent.StopAsync()));
        }
    }

    /// <summary>iperf3 opens its connections one by one, so background hosts get a start while the links are still free.</summary>
    private static async Task<double> SendAsync(Testbed testbed, Sender sender, LabHost host, CancellationToken stopping)
    {
        var (lateSeconds, connections) = sender.Flow.Class == TrafficClass.Background ? (0, 32) : (6, 128);
        await Task.Delay(TimeSpan.FromSeconds(lateSeconds), stopping);
        var options = $"--parallel {connections} --omit {WarmSeconds - lateSeconds} --time {Seconds + 2}";
        return await Iperf.RunAsync(host, testbed.Lab.Host(sender.Flow.Destination), sender.Port, options, testbed.Folder, stopping);
    }

    /// <summary>By the counter of the host's device, with which the agent has nothing to do.</summary>
    private static async Task<double> MeasureSentAsync(LabHost host, CancellationToken stopping)
    {
        var (before, watch) = (await ReadBytesAsync(), Stopwatch.StartNew());
        await Task.Delay(TimeSpan.FromSeconds(Seconds), stopping);
        return (await ReadBytesAsync() - before) * 8 / watch.Elapsed.TotalMicroseconds;

        async Task<double> ReadBytesAsync() => (double)JsonNode.Parse(await Programs.RunAsync(
            "ip", "-netns", host.Namespace.Name, "-json", "-stats", "link", "show", LabHost.Device))![0]!["stats64"]!["tx"]!["bytes"]!;
    }

    private static void Print(List<Plan> plans, double[] sentMbps, double[] arrivedMbps)
    {
        var table = MarkdownTable.Start("Hosts and their grants, in Mbps", "host", "flow", "grant", "sent", "arrived");
        foreach (var (sender, sent, arrived) in Senders.Zip(sentMbps, arrivedMbps))
        {
            // Hosts that all want more than they get share their flow equally.
            var grant = plans.Average(plan => plan.Flows.Where(planned => planned.Flow.Key == sender.Flow).Sum(planned => planned.RateMbps))
                / Senders.Count(other => other.Flow == sender.Flow);
            var flow = $"{sender.Service} to {sender.Flow.Destination}";
            table.Add($"{sender.Flow.Source} h{sender.Host}", flow, $"{grant:0.00}", Beside(sent), Beside(arrived));

            string Beside(double rateMbps) => $"{rateMbps:0.00} ({rateMbps / grant:0.0%})";
        }
    }

    private sealed record Sender(FlowKey Flow, int Host)
    {
        public string Service => Flow.Class.Name();

        public int Port => 5201 + Array.IndexOf(Senders, this);
    }
}
