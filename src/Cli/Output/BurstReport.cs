using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Bursts;
using static SwanOrleans.Cli.Output.Tables;

namespace SwanOrleans.Cli.Output;

/// <summary>What a plan does about bursts: its peak loads, the links that bursts fill most, and the burst routes.</summary>
internal static class BurstReport
{
    public static string Peaks(BurstLoads bursts) =>
        $"Normal peak load {Percent(bursts.NormalPeakLoad)}; {Percent(bursts.BurstPeakLoad)} at worst, "
        + (bursts.Together == 1 ? "when 1 flow bursts." : $"when {bursts.Together} flows burst together.");

    /// <summary>Says where a plan is not what whoever asked for bursts may take it for.</summary>
    public static void Warn(Terminal terminal, Plan plan, bool isMixed)
    {
        if (plan.Bursts is not { } bursts)
        {
            return;
        }

        var bursting = plan.Flows.Select(planned => planned.Flow).Where(flow => flow.PeakMbps is not null).ToArray();
        if (bursting.Length == 0)
        {
            terminal.Warn("--bursts changes no route, because no demand has a peak; add the column peak");
        }
        else if (isMixed && bursting.CountBy(flow => (flow.Source, flow.Destination)).Any(pair => pair.Value > 1))
        {
            terminal.Warn("--mix divides a row's peak among the classes, and --bursts counts each class of a pair as one flow");
        }

        if (bursts.BurstPeakLoad > 1 + 1e-6)
        {
            var link = PeakLoads.ByLink(plan, bursts.Together).MaxBy(loads => loads.Burst).Link;
            terminal.Warn($"bursts can overload link {link}, to {Percent(bursts.BurstPeakLoad)} of its capacity");
        }
    }

    public static void Write(Terminal terminal, Plan plan, BurstLoads bursts, bool all)
    {
        terminal.WriteTop(
            "Links, fullest in a burst first",
            ["Link", ">Normal load", ">Worst load"],
            [.. PeakLoads.ByLink(plan, bursts.Together).OrderByDescending(link => Math.Round(link.Burst, 4))],
            link => [link.Link, Percent(link.Normal), Percent(link.Burst)],
            all);
        var routes = new RouteNames(plan);
        var routed = plan.Flows.Where(planned => planned is { BurstMbps: > 0, Tunnels.IsEmpty: false });
        terminal.WriteTop(
            "Burst routes, largest burst first",
            ["Flow", ">Rate", ">Peak", "Tunnels above the rate"],
            [.. routed.OrderByDescending(planned => planned.BurstMbps)],
            planned =>
            [
                planned.Flow.Name,
                Units.FormatRate(planned.RateMbps),
                Units.FormatRate(planned.RateMbps + planned.BurstMbps),
                routes.Of(planned, tunnel => tunnel.BurstShare),
            ],
            all);
    }
}
