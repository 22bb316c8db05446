using System.CommandLine;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;

namespace SwanOrleans.Bench.Bursts;

/// <summary>How far each figure of the predictor is from what was then sent (SWAN 4.2, DUCE II-B).</summary>
internal static class PredictionPart
{
    private static readonly (string Name, Func<Flow, double> Mbps)[] Predictions =
    [
        ("the estimate", flow => flow.DemandMbps),
        ("with its margin", flow => flow.DemandMbps + flow.MarginMbps),
        ("the learnt peak", flow => flow.PeakMbps ?? flow.DemandMbps),
    ];

    public static Command Create()
    {
        var command = new Command("prediction", "The errors of prediction on a measured day of Abilene.");
        command.SetAction(_ =>
        {
            var samples = MeasuredDay.Read().Intervals.SelectMany(interval => interval.Predicted.Zip(interval.SentMbps)).ToArray();
            var sentMbps = samples.Sum(sample => sample.Second);
            var table = MarkdownTable.Start(
                $"{samples.Length:N0} predictions",
                "figure", "size", "absolute error", "within 20%", "covers the truth", "traffic above it");
            foreach (var (name, mbpsOf) in Predictions)
            {
                var pairs = Array.ConvertAll(samples, sample => (Told: mbpsOf(sample.First), Sent: sample.Second));
                table.Add(
                    name,
                    Figures.Percent(pairs.Sum(pair => pair.Told) / sentMbps),
                    Figures.Percent(pairs.Sum(pair => Math.Abs(pair.Told - pair.Sent)) / sentMbps),
                    Figures.Percent(pairs.Average(pair => Math.Abs(pair.Told - pair.Sent) <= 0.2 * pair.Sent ? 1 : 0)),
                    Figures.Percent(pairs.Average(pair => pair.Sent <= pair.Told ? 1 : 0)),
                    Figures.Percent(pairs.Sum(pair => Math.Max(0, pair.Sent - pair.Told)) / sentMbps));
            }
        });
        return command;
    }
}
