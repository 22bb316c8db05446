using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Cli.Plans;

/// <summary>The arguments and options by which <c>plan</c> and <c>whatif</c> are told what to plan, and how.</summary>
internal sealed class PlanningCase
{
    private readonly Option<DateTimeOffset> _at = SharedOptions.Parsed<DateTimeOffset>(
        "--at",
        "Plan for the demands in force at this time. [default: the first]",
        "the year first, such as 2024-03-01T14:30Z",
        text => Timestamps.TryParse(text, out var time) ? time : null);

    private readonly Option<string[]> _fail =
        new("--fail") { Description = "Plan without this site, switch, link ('a>b') or risk group. May be repeated.", HelpName = "NAME" };

    public CaseOptions Files { get; } = new();

    public AllocationOptions Planning { get; } = new();

    /// <exception cref="InputException">A name stands for nothing in the network.</exception>
    public static string[] Known(Network network, ParseResult parsed, Option<string[]> option)
    {
        var (names, elements) = (parsed.GetValue(option) ?? [], new NetworkElements(network));
        return names.Where(name => elements.Find(name) is null).ToArray() is [_, ..] unknown
            ? throw new InputException([.. unknown.Select(name => new InputFault(option.Name, null, RiskGroups.Unknown(name, elements)))])
            : names;
    }

    public void AddTo(Command command)
    {
        Files.AddTo(command);
        Planning.AddTo(command);
        command.Add(_at);
        command.Add(_fail);
    }

    public (SiteView Sites, DemandInterval Interval) Load(ParseResult parsed, Terminal terminal)
    {
        var loaded = Files.Load(parsed, terminal);
        var interval = Select(loaded.Intervals, parsed.GetOptional(_at), terminal);
        return (SiteView.Of(Failures.Apply(loaded.Network, Known(loaded.Network, parsed, _fail))), interval);
    }

    private static DemandInterval Select(ImmutableArray<DemandInterval> intervals, DateTimeOffset? at, Terminal terminal)
    {
        if (at is not { } time)
        {
            return intervals[0];
        }

        if ((intervals[0].Time, intervals[^1].Time) is not ({ } first, { } last))
        {
            throw new InputException("--at", null, "the demands have no time column; add one, or leave the option out");
        }

        // The last interval is taken to be as long as the one before it.
        var lastLength = intervals.Length > 1 ? last - intervals[^2].Time : TimeSpan.Zero;
        if (time < first || (time > last && time - last >= lastLength))
        {
            var range = $"from {Timestamps.Format(first)} to {Timestamps.Format(last)}";
            throw new InputException("--at", null, $"there are no demands for {Timestamps.Format(time)}; give a time {range}");
        }

        var interval = intervals.Last(candidate => candidate.Time <= time);
        if (interval.Time is { } start && start != time)
        {
            terminal.Warn($"no row has the time {Timestamps.Format(time)}; using the demands of {Timestamps.Format(start)}");
        }

        return interval;
    }
}
