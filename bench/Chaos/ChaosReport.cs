using SwanOrleans.Bench.Common;
using SwanOrleans.Rig.Chaos;

namespace SwanOrleans.Bench.Chaos;

/// <summary>A row for each fault as it ends, and then one for each kind.</summary>
internal sealed class ChaosReport
{
    private static readonly string[] Harms = ["hosts without a grant", "breaches", "lost writes", "needless takeovers", "rules rewritten"];

    private readonly List<FaultOutcome> _outcomes = [];
    private readonly MarkdownTable _each = MarkdownTable.Start("Each fault", ["", "fault", "new controller", .. Harms, "whole again"]);

    /// <summary>Whether every promise but those of speed was kept.</summary>
    public bool IsClean => _outcomes.All(outcome =>
        outcome is { Breaches: [], LostWrites: [], Rewrites: 0 } and ({ Ungranted: [] } or { LostOneSiloAtATime: false }));

    public void Add(FaultOutcome outcome, TimeSpan elapsed)
    {
        _outcomes.Add(outcome);
        var takeover = Time(outcome.Takeover?.TotalSeconds);
        _each.Add([$"{_outcomes.Count}", $"{outcome.Fault}", takeover, .. Count([outcome]), Time(elapsed.TotalSeconds)]);
        foreach (var detail in outcome.Breaches.Take(3).Concat(outcome.LostWrites.Take(3)).Concat(outcome.Ungranted.Take(3)))
        {
            Console.Error.WriteLine($"  {detail}");
        }
    }

    public void PrintSummary()
    {
        var table = MarkdownTable.Start("By kind", ["fault", "times", "new controller, median", "worst", .. Harms]);
        foreach (var kind in _outcomes.GroupBy(outcome => outcome.Fault).OrderBy(kind => kind.Key))
        {
            double[] seconds = [.. kind.Select(outcome => outcome.Takeover?.TotalSeconds).OfType<double>()];
            string[] times = seconds is [] ? ["", ""] : [Time(Figures.Median(seconds)), Time(seconds.Max())];
            table.Add([$"{kind.Key}", $"{kind.Count()}", .. times, .. Count([.. kind])]);
        }
    }

    private static string Time(double? seconds) => seconds is { } known ? Figures.Time(known) : "";

    private static string[] Count(FaultOutcome[] outcomes) =>
    [
        $"{outcomes.Sum(outcome => outcome.Ungranted.Count)}",
        $"{outcomes.Sum(outcome => outcome.Breaches.Count)}",
        $"{outcomes.Sum(outcome => outcome.LostWrites.Count)}",
        $"{outcomes.Sum(outcome => outcome.NeedlessTakeovers)}",
        outcomes[0].Fault == Fault.KillControllerWhenSteady ? $"{outcomes.Sum(outcome => outcome.Rewrites)}" : "",
    ];
}
