using System.CommandLine;
using System.CommandLine.Parsing;
using SwanOrleans.Formats;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Input;

/// <summary>Options that mean the same in every command, and the kinds of value that options take.</summary>
internal static class SharedOptions
{
    public const string UsualUrl = "http://127.0.0.1:5480";

    public static Option<bool> Json() => new("--json") { Description = "Print JSON, and nothing else, on standard output." };

    public static Option<bool> All() => new("--all") { Description = "Show every row of long tables." };

    /// <summary>Null for standard output.</summary>
    public static Option<string?> Output() => new("--output", "-o")
    {
        Description = "Write this file, whole or not at all. [default: standard output]",
        HelpName = "FILE",
        CustomParser = result => result.Tokens[0].Value is not "-" and var path ? path : null,
    };

    public static Option<double> Scale() =>
        Number("--scale", "Multiply every demand by this.", "a number above 0", value => value > 0).WithDefault(1);

    public static Option<double> Scratch() =>
        Number(
            "--scratch",
            "The part of each link that interactive and elastic traffic leave free, so that updates have room.",
            "a fraction from 0 to 0.5, such as 0.1",
            value => value is >= 0 and <= 0.5).WithDefault(new PlanningOptions().Scratch);

    /// <summary>Null when it is not given.</summary>
    public static Option<ClassMix?> Mix() => new("--mix")
    {
        Description = "Percentages of interactive/elastic/background for demands that state no class. [default: 0/0/100]",
        HelpName = "I/E/B",
        CustomParser = result =>
        {
            try
            {
                return ClassMix.Parse(result.Tokens[0].Value);
            }
            catch (InputException error)
            {
                result.AddError($"--mix {error.Faults[0].Message}");
                return null;
            }
        },
    };

    public static Option<double> Number(string name, string description, string expected, Func<double, bool> allowed) =>
        Parsed(name, description, expected, text => Units.TryParseNumber(text, out var value) && allowed(value) ? value : (double?)null);

    public static Option<int> Count(string name, string description, int most = int.MaxValue) => Parsed(
        name,
        description,
        most == int.MaxValue ? "a whole number above 0" : $"a whole number from 1 to {most}",
        text => int.TryParse(text, out var value) && value >= 1 && value <= most ? value : (int?)null);

    public static Option<int> Whole(string name, string description) => Parsed(
        name, description, "a whole number of 0 or more", text => int.TryParse(text, out var value) && value >= 0 ? value : (int?)null);

    public static Option<double> Rate(string name, string description) => Parsed<double>(
        name,
        description,
        "a rate above 0, such as 2500 (Mbps) or 10Gbps",
        text => Units.TryParseRate(text, out var mbps) && mbps > 0 ? mbps : null);

    public static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    public static Option<string> Choice(string name, string description, ImmutableArray<string> choices) => new(name)
    {
        Description = description,
        HelpName = string.Join('|', choices),
        CustomParser = result =>
        {
            var value = result.Tokens[0].Value;
            if (!choices.Contains(value))
            {
                result.AddError($"{name} is {Printable.Quote(value)}; give one of: {string.Join(", ", choices)}");
            }

            return value;
        },
    };

    public static Option<TimeSpan> Duration(string name, string description) => Parsed(
        name,
        description,
        "a time above 0 with its unit, such as 500ms, 5s or 5m",
        text => Units.TryParseDuration(text, out var value) && value > TimeSpan.Zero ? value : (TimeSpan?)null);

    /// <summary>A duration that is given to a timer, which takes no more than 49.7 days.</summary>
    public static Option<TimeSpan> Timer(string name, string description) => Parsed(
        name,
        description,
        "a time above 0 and up to 49d, with its unit, such as 500ms, 5s or 5m",
        text => Units.TryParseDuration(text, out var value) && value > TimeSpan.Zero && value.TotalDays <= 49 ? value : (TimeSpan?)null);

    /// <summary>Null for text that is not the address of a silo's HTTP API.</summary>
    public static Uri? SiloUrl(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/" } ? url : null;

    /// <param name="parse">Gives null for text that is not <paramref name="expected"/>.</param>
    public static Option<T> Parsed<T>(string name, string description, string expected, Func<string, T?> parse)
        where T : struct
    {
        return new(name) { Description = description, CustomParser = Parse };

        T Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError($"{name} is {Printable.Quote(result.Tokens[0].Value)}; give {expected}");
            }

            return value.GetValueOrDefault();
        }
    }

    public static Option<T> WithDefault<T>(this Option<T> option, T value)
    {
        option.DefaultValueFactory = _ => value;
        return option;
    }

    /// <exception cref="InputException">The option is wrong beside the others.</exception>
    public static void RefuseIf(bool isWrong, Option option, string message)
    {
        if (isWrong)
        {
            throw new InputException(option.Name, null, message);
        }
    }

    /// <summary>The value of an option that has no default, or null when it is not given.</summary>
    public static T? GetOptional<T>(this ParseResult parsed, Option<T> option)
        where T : struct => parsed.GetResult(option) is null ? null : parsed.GetValue(option);
}
