using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Cli.Input;

/// <summary>The options that say how long switches take on the modelled clock of a dynamic update.</summary>
internal sealed class ClockOptions
{
    private const string Range = "milliseconds from 0.001 to 3600000";

    public Option<double> SwitchMs { get; } = SharedOptions
        .Number("--switch-ms", "For dynamic: the time of one operation at a switch.", $"{Range}, such as 100", IsTime)
        .WithDefault(new UpdateOptions().SwitchMs);

    public Option<string[]> Slow { get; } = new("--slow")
    {
        Description = "For dynamic: a switch whose operations take another time. May be repeated.",
        HelpName = "SWITCH=MS",
    };

    /// <exception cref="InputException">A value is malformed, or names a switch twice or one that neither plan has.</exception>
    public Dictionary<string, double> SlowSwitches(ParseResult parsed, IEnumerable<Link> links) => TimesBySwitch(
        parsed, Slow, [.. links.SelectMany(link => (string[])[link.From, link.To])], "name one at the end of a link of the plans");

    /// <summary>Reads an option whose values are SWITCH=MS.</summary>
    /// <param name="cure">For a switch that is not known.</param>
    public static Dictionary<string, double> TimesBySwitch(ParseResult parsed, Option<string[]> option, HashSet<string> known, string cure)
    {
        var slow = new Dictionary<string, double>();
        ImmutableArray<InputFault> faults =
            [.. (parsed.GetValue(option) ?? []).Select(Add).OfType<string>().Select(fault => new InputFault(option.Name, null, fault))];
        return faults.IsEmpty ? slow : throw new InputException(faults);

        string? Add(string text)
        {
            var at = text.LastIndexOf('=');
            if (at <= 0 || !Units.TryParseNumber(text.AsSpan(at + 1), out var ms) || !IsTime(ms))
            {
                return $"{Printable.Quote(text)} is no switch with a time; write SWITCH=MS, with {Range}";
            }

            var name = text[..at];
            return !known.Contains(name) ? Spelling.Unknown("switch", name, known, cure)
                : !slow.TryAdd(name, ms) ? $"the switch {Printable.Quote(name)} is given twice; keep one"
                : null;
        }
    }

    private static bool IsTime(double ms) => ms is >= 0.001 and <= 3_600_000;
}
