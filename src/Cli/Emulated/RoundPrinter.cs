using SwanOrleans.Cli.Output;
using SwanOrleans.Emulation;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Emulated;

/// <summary>Prints a line a round, and whatever breach the observer has seen since the last.</summary>
internal sealed class RoundPrinter(Terminal terminal, Observer observer, bool json)
{
    private const string Columns = "{0,5}  {1,-6}  {2,5}  {3,10}  {4,11}  {5,10}  {6,10}  {7,5}  {8,9}  {9,8}";

    private readonly BreachPrinter _breaches = new(terminal, observer);
    private long _rounds;

    public void Print(RoundSummary round, DateTimeOffset? at)
    {
        var demandMbps = round.Plan.Flows.Sum(planned => planned.Flow.DemandMbps);
        var carriedMbps = TrafficClasses.ByPriority.ToDictionary(
            trafficClass => trafficClass.Name(),
            trafficClass => round.Plan.Flows.Where(planned => planned.Flow.Class == trafficClass).Sum(planned => planned.RateMbps));
        var cause = round.Number == 1 ? "start" : Wording.Word(round.Cause);
        if (json)
        {
            terminal.WriteJsonLine(new
            {
                round = round.Number,
                cause,
                at,
                demandMbps,
                carriedMbps,
                steps = round.Steps,
                operations = round.Operations,
                peakLoad = round.PeakLoad,
                observedPeakLoad = observer.TakePeakLoad(),
                seconds = round.Elapsed.TotalSeconds,
                breaches = observer.BreachCount,
            });
        }
        else
        {
            if (_rounds == 0)
            {
                terminal.Out.WriteLine(Columns, ["round", "cause", "at", "demand", .. carriedMbps.Keys, "steps", "peak load", "time"]);
            }

            terminal.Out.WriteLine(
                Columns,
                [
                    round.Number, cause, $"{at:HH:mm}", Units.FormatRate(demandMbps), .. carriedMbps.Values.Select(Units.FormatRate),
                    round.Steps, Tables.Percent(round.PeakLoad), $"{round.Elapsed.TotalMilliseconds:0} ms",
                ]);
        }

        _rounds++;
        _breaches.Print();
    }

    public void PrintSummary()
    {
        _breaches.Print();
        terminal.Error.WriteLine($"Stopped after {_rounds} {(_rounds == 1 ? "round" : "rounds")}. {_breaches.Summary}");
    }
}
