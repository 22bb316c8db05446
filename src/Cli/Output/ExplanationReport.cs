using SwanOrleans.Formats;
using SwanOrleans.Model;
using static SwanOrleans.Cli.Output.Tables;

namespace SwanOrleans.Cli.Output;

/// <summary>Why flows fall short, and which upgrades would help.</summary>
internal static class ExplanationReport
{
    private const int MostUpgrades = 3;

    public static void Write(Terminal terminal, Explanation explanation, bool all)
    {
        terminal.WriteTop(
            "Why flows fall short",
            ["Flow", ">Short by", "Cause"],
            explanation.Shortfalls,
            shortfall => [shortfall.Planned.Flow.Name, Units.FormatRate(shortfall.ShortMbps), ShortfallText.Of(shortfall)],
            all);
        if (explanation.Upgrades is not { Candidates: > 0 } advice)
        {
            return;
        }

        terminal.Out.WriteLine();
        terminal.Out.WriteLine(Headline(advice));
        foreach (var (link, upgradedMbps, gainMbps) in advice.Gainful.Take(all ? int.MaxValue : MostUpgrades))
        {
            terminal.Out.WriteLine(
                $"  {Printable.Escape(link.Name)} from {Units.FormatRate(link.CapacityMbps)} to {Units.FormatRate(upgradedMbps)}: "
                + $"the network carries {Units.FormatRate(gainMbps.Total)} more");
        }
    }

    private static string Headline(UpgradeAdvice advice)
    {
        var held = $"Flows are held back by {Plural(advice.Candidates, "link")}.";
        var tried = advice.Tried < advice.Candidates ? $"{advice.Tried:N0} tried; --upgrades N tries more" : "all tried";
        return advice.Tried == 0 ? $"{held} --upgrades N tries doubling the N most promising."
            : advice.Gainful.IsEmpty ? $"{held} Doubling one alone carries no more ({tried})."
            : $"{held} The best to double, alone and in both directions ({tried}):";
    }
}
