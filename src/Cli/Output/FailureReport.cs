using SwanOrleans.Formats;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Output.Tables;

namespace SwanOrleans.Cli.Output;

/// <summary>A what-if report for people: the answer in a sentence, and then the failures, worst first.</summary>
internal static class FailureReport
{
    private const int MostSitesNamed = 3;

    public static void Write(Terminal terminal, WhatIfReport report, bool all)
    {
        terminal.Out.WriteLine(Printable.Escape(Answer(report)));
        terminal.Out.WriteLine(Printable.Escape(Tally(report)));
        var byClass = TrafficClasses.ByPriority.Count(trafficClass => report.CarriedMbps[trafficClass] > 0) > 1;
        terminal.WriteTop(
            "Failures, worst first",
            ["Failure", ">Lost at once", ">Lost after reallocation", ">Failed sites' own", "Sites cut off"],
            report.Failures,
            failure =>
            [
                Label(failure),
                Cell(failure.LostAtOnceMbps),
                Cell(failure.LostAfterMbps),
                failure.OwnMbps.Total > 0 ? Units.FormatRate(failure.OwnMbps.Total) : "",
                all || failure.CutOff.Length <= MostSitesNamed
                    ? string.Join(", ", failure.CutOff)
                    : $"{string.Join(", ", failure.CutOff[..MostSitesNamed])} and {failure.CutOff.Length - MostSitesNamed:N0} more",
            ],
            all);

        string Cell(ClassRates mbps) => mbps.Total == 0 ? "none" : !byClass ? Units.FormatRate(mbps.Total) : string.Join(
            ", ",
            TrafficClasses.ByPriority.Where(trafficClass => mbps[trafficClass] > 0)
                .Select(trafficClass => $"{Units.FormatRate(mbps[trafficClass])} {trafficClass.Name()}"));
    }

    private static string Answer(WhatIfReport report)
    {
        var (worst, carriedMbps) = (report.Failures[0], report.CarriedMbps.Total);
        var subject = report.Failures.Length == 1 ? $"The failure of {Label(worst)}" : $"The worst failure is {Label(worst)}, which";
        var atOnce = $"{Units.FormatRate(worst.LostAtOnceMbps.Total)} at once";
        var cutOff = worst.CutOff.IsEmpty ? "" : $", and cuts off {Plural(worst.CutOff.Length, "site")}";
        return worst switch
        {
            { LostAfterMbps.Total: > 0 and var mbps } =>
                $"{subject} loses {atOnce} and {Units.FormatRate(mbps)} after reallocation "
                + $"({Percent(mbps / carriedMbps)} of the {Units.FormatRate(carriedMbps)} carried){cutOff}.",
            { LostAtOnceMbps.Total: > 0 } => $"{subject} loses {atOnce} and nothing after reallocation{cutOff}.",
            _ => "No failure that was tried loses any traffic between sites that still work.",
        };
    }

    private static string Tally(WhatIfReport report)
    {
        var (failures, interactive) = (report.Failures, report.Failures.MaxBy(failure => failure.LostAfterMbps.Interactive)!);
        return $"Tried {Plural(failures.Length, "failure")}: {failures.Count(failure => failure.LostAfterMbps.Total > 0):N0} with a loss "
            + $"after reallocation, {failures.Count(failure => !failure.CutOff.IsEmpty):N0} with sites cut off."
            + (failures.Length > 1 && interactive.LostAfterMbps.Interactive is > 0 and var mbps
                ? $" Interactive traffic loses most to {Label(interactive)}: {Units.FormatRate(mbps)}."
                : "");
    }

    private static string Label(FailureOutcome failure) => $"{Wording.Word(failure.Kind)} {failure.Name}";
}
