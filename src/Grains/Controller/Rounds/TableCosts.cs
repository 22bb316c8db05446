using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>What plans take of real tables.</summary>
public static class TableCosts
{
    /// <param name="reserved">By switch, the entries that a plan cannot have.</param>
    public static RuleCosts Of(Network network, IReadOnlyDictionary<string, int> reserved) => new()
    {
        // A tunnel's first hop is a bucket of its flow's group, and takes no entry of its own.
        PerTunnelStart = 0,
        PerLabel = TableLayout.EntriesPerLabel,
        PerFlow = destination => network.FindSite(destination) is { } site ? TableLayout.EntriesPerIngress(site) : 0,
        PerFlowAt = flow => network.FindSwitch(flow.Source) is null ? null : PerFlow(network, flow.Source, flow.Destination),
        CountsSwitches = true,
        Reserved = reserved,
    };

    internal static int PerFlow(Network network, string switchName, string destination) =>
        network.FindSite(destination) is { } site ? TableLayout.EntriesPerIngress(site, network.FindSwitch(switchName)!) : 0;
}
