using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Simulation;

namespace SwanOrleans.Cli.Input;

/// <summary>The options that say what happens while a series of demands is played.</summary>
internal sealed class TimelineOptions
{
    private readonly Option<string[]> _outages = new("--outage")
    {
        Description = "Fail a site, switch, link or risk group, as in 'a>b@2h+30m', counted from the first interval. Repeatable.",
        HelpName = "NAME@START+DURATION",
    };

    private readonly Option<TimeSpan> _hostDelay =
        SharedOptions.Duration("--host-delay", "How long hosts take to keep to a new rate. The paper waits 10s. [default: 1s]");

    private readonly Option<TimeSpan> _runOut = SharedOptions.Parsed(
        "--run-out",
        "For how long a series starts over after its end, before what still waits counts as not carried. [default: 0s]",
        "a time with its unit, such as 0s or 2h",
        text => Units.TryParseDuration(text, out var time) && time >= TimeSpan.Zero ? time : (TimeSpan?)null);

    public void AddTo(Command command) => Array.ForEach<Option>([_outages, _hostDelay, _runOut], command.Add);

    /// <exception cref="InputException">An outage is malformed.</exception>
    public Scenario Apply(ParseResult parsed, Scenario scenario) => scenario with
    {
        Outages = [.. (parsed.GetValue(_outages) ?? []).Select(Parse)],
        HostDelay = parsed.GetOptional(_hostDelay) ?? scenario.HostDelay,
        RunOut = parsed.GetOptional(_runOut) ?? scenario.RunOut,
    };

    private Outage Parse(string text) =>
        text.LastIndexOf('@') is > 0 and var mark
        && text[(mark + 1)..].Split('+') is [var from, var length]
        && Units.TryParseDuration(from, out var start)
        && Units.TryParseDuration(length, out var duration)
            ? new(text[..mark], start, duration)
            : throw new InputException(_outages.Name, null, $"{Printable.Quote(text)} is no outage; give one such as 'a>b@2h+30m'");
}
