using System.Globalization;
using System.Text.RegularExpressions;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>What the values of an SNDlib network mean, whether they come from native text or from XML.</summary>
internal sealed partial class SndlibContent(Findings findings)
{
    private static readonly string[] TimePatterns = ["yyyyMMdd-HHmm", "yyyyMMdd-HHmmss", "yyyyMMdd-HH", "yyyyMMdd", "yyyyMM", "yyyy"];

    private readonly ForeignFile _file = new("SNDlib", findings);
    private ScalarNode? _unit;

    /// <summary>Whether a demand has a hop limit or a list of admissible paths.</summary>
    public bool RestrictsPaths { get; set; }

    /// <summary>In UTC. Null is no fault, since a network may describe its period in words.</summary>
    public static DateTimeOffset? TimeOf(string? text) =>
        DateTimeOffset.TryParseExact(text, TimePatterns, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
        || Timestamps.TryParse(text, out time) ? time : null;

    public void AddMeta(string key, ScalarNode value)
    {
        if (key.Equals("unit", StringComparison.OrdinalIgnoreCase) && value.Text is not (null or ""))
        {
            _unit = value;
        }
        else if (key.Equals("time", StringComparison.OrdinalIgnoreCase))
        {
            _file.Time = TimeOf(value.Text);
        }
    }

    public void AddNode(int line, string id, ScalarNode? x, ScalarNode? y)
    {
        var position = (Read(x, "x", ValueKinds.Coordinate), Read(y, "y", ValueKinds.Coordinate)) is ({ } longitude, { } latitude)
            ? new Coordinates(latitude, longitude)
            : (Coordinates?)null;
        _file.Add(new ForeignNode(line, id, null, position));
    }

    /// <param name="modules">The capacities that could be installed.</param>
    public void AddLink(int line, string source, string target, ScalarNode? installed, IEnumerable<ScalarNode?> modules)
    {
        var capacity = Read(installed, "the installed capacity", ValueKinds.Amount);
        var largest = modules.Max(module => Read(module, "a module's capacity", ValueKinds.Amount));
        _file.Add(new LinkDraft(line, source, target, capacity > 0 ? capacity : null) { LargestModuleMbps = largest > 0 ? largest : null });
    }

    public void AddDemand(int line, string source, string target, ScalarNode value) =>
        _file.Add(new DemandRow(line, source, target, Read(value, "the demand", ValueKinds.Amount) ?? 0));

    public ForeignFile Finish()
    {
        var toMbps = Conversion();
        _file.ChangeRates(toMbps);
        _file.ChangeLinks(link => link with
        {
            CapacityMbps = link.CapacityMbps is { } capacity ? toMbps(capacity) : null,
            LargestModuleMbps = link.LargestModuleMbps is { } module ? toMbps(module) : null,
        });
        _file.InferDirections();
        _file.IsMatrix = _file.Links is [];
        if (RestrictsPaths)
        {
            findings.Warn(null, "its admissible paths and hop limits are not applied; a demand may take any path");
        }

        return _file;
    }

    private Func<double, double> Conversion()
    {
        var unit = Unit().Match(_unit?.Text ?? "");
        if (unit.Success)
        {
            var bits = unit.Groups["bytes"].Success ? 8 : 1;
            return unit.Groups["prefix"].Value.ToUpperInvariant() switch
            {
                "" => value => value * bits / 1e6,
                "K" => value => value * bits / 1e3,
                "M" => value => value * bits,
                "G" => value => value * bits * 1e3,
                _ => value => value * bits * 1e6,
            };
        }

        if (Units.TryParseRate($"1 {_unit?.Text}", out var mbps) && _unit is not null)
        {
            return value => value * mbps;
        }

        var lack = _unit is null ? "the file states no unit" : $"the unit {Printable.Quote(_unit.Text)} is not a rate such as MBITPERSEC";
        findings.Warn(_unit?.Line, $"{lack}; took capacities and demands as Mbps");
        return value => value;
    }

    private double? Read(ScalarNode? value, string what, ValueKind<double> kind) =>
        value is null ? null : kind.Read(value.Text, what, value.Line, findings.Faults);

    [GeneratedRegex("^(?<prefix>[KMGT]?)(BIT|(?<bytes>BYTE))S?_?PER_?SEC(OND)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
