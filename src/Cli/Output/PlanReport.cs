using SwanOrleans.Formats;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Output.Tables;

namespace SwanOrleans.Cli.Output;

/// <summary>A plan for people: what is carried, then the links that are fullest and the flows that lack most.</summary>
internal static class PlanReport
{
    private const double NegligibleMbps = 1e-3;

    public static void Write(Terminal terminal, Plan plan, DateTimeOffset? time, bool all)
    {
        var (demandMbps, carriedMbps) = (plan.Flows.Sum(flow => flow.Flow.DemandMbps), plan.Flows.Sum(flow => flow.RateMbps));
        var when = time is { } moment ? $" at {Timestamps.Format(moment)}" : "";
        var seconds = plan.Timing is { } timing ? $" in {timing.PathsSeconds + timing.AllocateSeconds:0.00} s" : "";
        terminal.Out.WriteLine(
            $"Carries {Units.FormatRate(carriedMbps)} of {Units.FormatRate(demandMbps)} ({Served(carriedMbps, demandMbps)}){when}. "
            + $"Planned {Plural(plan.Flows.Length, "flow")} on {Plural(plan.Links.Length, "link")}{seconds}, and verified.");
        if (plan.Bursts is not null)
        {
            terminal.Out.WriteLine(BurstReport.Peaks(plan.Bursts));
        }

        WriteClasses(terminal, plan);
        WriteLinks(terminal, plan, all);
        WriteFlows(terminal, plan, all);
        WriteUnserved(terminal, plan, all);
        if (plan.Bursts is not null)
        {
            BurstReport.Write(terminal, plan, plan.Bursts, all);
        }
    }

    // A small flow that gets nothing would not show among the largest shortfalls.
    private static void WriteUnserved(Terminal terminal, Plan plan, bool all)
    {
        PlannedFlow[] unserved = [.. plan.Flows.Where(flow => flow is { Tunnels.IsEmpty: true, Flow.DemandMbps: > 0 })];
        if (unserved.Length > 0)
        {
            terminal.WriteTop(
                "Flows with no tunnel",
                ["Flow", ">Demand", "Reason"],
                [.. unserved.OrderBy(flow => flow.Flow.Class).ThenByDescending(flow => flow.Flow.DemandMbps)],
                flow => [flow.Flow.Name, Units.FormatRate(flow.Flow.DemandMbps), flow.Reason ?? ""],
                all);
        }
    }

    private static void WriteClasses(Terminal terminal, Plan plan) => terminal.WriteTable(
        ["Class", ">Flows", ">Demand", ">Carried", ">Served", ">Tunnels in use"],
        plan.Flows.GroupBy(flow => flow.Flow.Class).OrderBy(flows => flows.Key).Select(flows =>
        {
            var (demandMbps, carriedMbps) = (flows.Sum(flow => flow.Flow.DemandMbps), flows.Sum(flow => flow.RateMbps));
            return (string[])
            [
                flows.Key.Name(),
                $"{flows.Count():N0}",
                Units.FormatRate(demandMbps),
                Units.FormatRate(carriedMbps),
                Served(carriedMbps, demandMbps),
                $"{flows.Sum(flow => flow.Tunnels.Count(tunnel => tunnel.RateMbps > 0)):N0}",
            ];
        }));

    private static void WriteLinks(Terminal terminal, Plan plan, bool all)
    {
        var loadMbps = plan.Flows.LoadsMbps();
        var links = plan.Links.Select(link => (link.Name, link.CapacityMbps, Mbps: loadMbps.GetValueOrDefault(link.Name)))
            .OrderByDescending(link => link.CapacityMbps > 0 ? Math.Round(link.Mbps / link.CapacityMbps, 4) : -1);
        terminal.WriteTop(
            "Links, fullest first",
            ["Link", ">Capacity", ">Traffic", ">Load"],
            [.. links],
            link =>
            [
                link.Name,
                Units.FormatRate(link.CapacityMbps),
                Units.FormatRate(link.Mbps),
                link.CapacityMbps > 0 ? Percent(link.Mbps / link.CapacityMbps) : "down",
            ],
            all);
    }

    private static void WriteFlows(Terminal terminal, Plan plan, bool all)
    {
        var routes = new RouteNames(plan);
        var flows = plan.Flows
            .OrderByDescending(flow => flow.Flow.DemandMbps - flow.RateMbps is > NegligibleMbps and var shortfall ? shortfall : 0)
            .ThenByDescending(flow => flow.Flow.DemandMbps);
        terminal.WriteTop(
            "Flows, largest shortfall first",
            ["Flow", ">Demand", ">Rate", "Tunnels"],
            [.. flows],
            flow =>
            [
                flow.Flow.Name,
                Units.FormatRate(flow.Flow.DemandMbps),
                Units.FormatRate(flow.RateMbps),
                flow.Reason ?? routes.Of(flow, tunnel => tunnel.RateMbps),
            ],
            all);
    }

    private static string Served(double carriedMbps, double demandMbps) => Percent(demandMbps > 0 ? carriedMbps / demandMbps : 1);
}
