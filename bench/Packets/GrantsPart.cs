using SwanOrleans.Bench.Common;
using SwanOrleans.Contracts;
using SwanOrleans.Lab;
using SwanOrleans.Model;
using SwanOrleans.Rig;
using SwanOrleans.Rig.Packets;

namespace SwanOrleans.Bench.Packets;

/// <summary>Hosts under <c>swan agent</c> send all that they can, and what arrives is set beside their share of the plan.</summary>
internal static class GrantsPart
{
    private const int WarmSeconds = 30;
    private const int Seconds = 30;

    private static readonly Sender[] Senders =
    [
        new(new("hk", "la", TrafficClass.Elastic), Host: 1),
        new(new("hk", "la", TrafficClass.Elastic), Host: 2),
        new(new("hk", "ny", TrafficClass.Background), Host: 1),
        new(new("bcn", "mia", TrafficClass.Elastic), Host: 1),
        new(new("bcn", "ny", TrafficClass.Background), Host: 2),
    ];

    public static async Task RunAsync(Testbed testbed, CancellationToken stopping)
    {
        await testbed.Api.AddServicesAsync(Senders.Select(sender => new Service(sender.Service, sender.Flow.Class, 1)).Distinct(), stopping);
        var agents = Senders.GroupBy(sender => testbed.Lab.Host(sender.Flow.Source, sender.Host))
            .Select(host => StartAgent(testbed, host.Key, host)).ToList();
        try
        {
            while (!agents.TrueForAll(agent => agent.LastLines.Contains("Enforcing", StringComparison.Ordinal)))
            {
                await Task.Delay(100, stopping);
            }

            var arrived = Task.WhenAll(Senders.Select(sender => Iperf.RunAsync(
                testbed.Lab.Host(sender.Flow.Source, sender.Host),
                testbed.Lab.Host(sender.Flow.Destination),
                sender.Port,
                $"--parallel 48 --omit {WarmSeconds} --time {Seconds}",
                testbed.Folder,
                stopping)));
            await Task.Delay(TimeSpan.FromSeconds(WarmSeconds), stopping);
            var plans = new List<Plan>();
            for (var second = 0; second < Seconds; second++)
            {
                plans.Add(await testbed.GetPlanAsync(stopping));
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }

            Print(plans, await arrived);
        }
        finally
        {
            await Task.WhenAll(agents.Select(agent => agent.StopAsync()));
        }
    }

    private static Daemon StartAgent(Testbed testbed, LabHost host, IEnumerable<Sender> senders) => new(
        [
            .. host.Namespace.Enter, .. SwanProgram.Command, "agent", "--controller", $"{testbed.Url}", "--site", host.Site,
            "--host", $"{host.Site}-{host.Name}", "--interface", LabHost.Device,
            .. senders.Select(sender => $"--service={sender.Service}=port:{sender.Port}"),
        ],
        Path.Combine(testbed.Folder, $"agent-{host.Site}-{host.Name}.log"));

    private static void Print(List<Plan> plans, double[] arrivedMbps)
    {
        var table = MarkdownTable.Start("Hosts and their grants", "host", "flow", "grant, Mbps", "arrived, Mbps", "difference");
        foreach (var (sender, arrived) in Senders.Zip(arrivedMbps))
        {
            // Hosts that all want more than they get share their flow equally.
            var grant = plans.Average(plan => plan.Flows.Where(planned => planned.Flow.Key == sender.Flow).Sum(planned => planned.RateMbps))
                / Senders.Count(other => other.Flow == sender.Flow);
            var flow = $"{sender.Service} to {sender.Flow.Destination}";
            table.Add($"{sender.Flow.Source} h{sender.Host}", flow, $"{grant:0.00}", $"{arrived:0.00}", $"{(arrived / grant) - 1:+0.0%;-0.0%}");
        }
    }

    private sealed record Sender(FlowKey Flow, int Host)
    {
        public string Service => Flow.Class.Name();

        public int Port => 5201 + Array.IndexOf(Senders, this);
    }
}
