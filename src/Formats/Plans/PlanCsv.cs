using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A plan's flows, tunnels and link loads, and a what-if report, as tables for a spreadsheet.</summary>
public static class PlanCsv
{
    private const string Digits = "0.######";

    public static void WriteFlows(Plan plan, IEnumerable<FlowShortfall> shortfalls, TextWriter output)
    {
        var (csv, shortfallOf) = (new CsvWriter(output), shortfalls.ToDictionary(shortfall => shortfall.Planned.Flow.Name));
        csv.Row("flow", "source", "destination", "class", "demandMbps", "rateMbps", "shortMbps", "cause", "why");
        foreach (var (flow, rateMbps, _) in plan.Flows)
        {
            var shortfall = shortfallOf.GetValueOrDefault(flow.Name);
            csv.Flow(flow).Number(flow.DemandMbps, Digits).Number(rateMbps, Digits).Number(shortfall?.ShortMbps ?? 0, Digits)
                .Text(shortfall is null ? null : AnalysisJson.NameOf(shortfall.Cause))
                .Text(shortfall is null ? null : ShortfallText.Of(shortfall))
                .EndRow();
        }
    }

    public static void WriteTunnels(Plan plan, TextWriter output)
    {
        var (csv, latencyMs) = (new CsvWriter(output), plan.Links.ToDictionary(link => link.Name, link => link.LatencyMs));
        csv.Row("flow", "source", "destination", "class", "rateMbps", "burstShare", "latencyMs", "links");
        foreach (var (flow, _, tunnels) in plan.Flows)
        {
            foreach (var tunnel in tunnels)
            {
                csv.Flow(flow).Number(tunnel.RateMbps, Digits).Number(tunnel.BurstShare, Digits)
                    .Number(tunnel.Route.Links.Sum(link => latencyMs[link]), Digits).Text(Joined(tunnel.Route.Links))
                    .EndRow();
            }
        }
    }

    public static void WriteLinks(Plan plan, TextWriter output)
    {
        var loads = TrafficClasses.ByPriority.ToDictionary(trafficClass => trafficClass, _ => new Dictionary<string, double>());
        foreach (var planned in plan.Flows)
        {
            planned.AddLoadTo(loads[planned.Flow.Class]);
        }

        var csv = new CsvWriter(output);
        csv.Row(["link", "from", "to", "capacityMbps", "latencyMs", .. Headings("traffic"), "load"]);
        foreach (var link in plan.Links)
        {
            var mbps = ClassRates.Of(trafficClass => loads[trafficClass].GetValueOrDefault(link.Name));
            csv.Text(link.Name).Text(link.From).Text(link.To).Number(link.CapacityMbps, Digits).Number(link.LatencyMs, Digits)
                .Rates(mbps).Number(link.CapacityMbps > 0 ? mbps.Total / link.CapacityMbps : null, Digits)
                .EndRow();
        }
    }

    public static void WriteFailures(WhatIfReport report, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Row(["kind", "name", .. Headings("lostAtOnce", "lostAfter", "own", "carriedAfter"), "cutOff"]);
        foreach (var failure in report.Failures)
        {
            csv.Text(AnalysisJson.NameOf(failure.Kind)).Text(failure.Name)
                .Rates(failure.LostAtOnceMbps).Rates(failure.LostAfterMbps).Rates(failure.OwnMbps).Rates(failure.CarriedAfterMbps)
                .Text(Joined(failure.CutOff))
                .EndRow();
        }
    }

    // A name may have spaces and commas.
    private static string Joined(ImmutableArray<string> names) => string.Join(" | ", names);

    private static IEnumerable<string> Headings(params string[] figures) => figures.SelectMany(figure =>
        TrafficClasses.ByPriority.Select(trafficClass => $"{figure}{trafficClass}Mbps").Prepend($"{figure}Mbps"));

    private static CsvWriter Rates(this CsvWriter csv, ClassRates rates) =>
        csv.Number(rates.Total, Digits).Number(rates.Interactive, Digits).Number(rates.Elastic, Digits).Number(rates.Background, Digits);

    private static CsvWriter Flow(this CsvWriter csv, Flow flow) =>
        csv.Text(flow.Name).Text(flow.Source).Text(flow.Destination).Text(flow.Class.Name());
}
