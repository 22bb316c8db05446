using System.Text.RegularExpressions;

namespace SwanOrleans.Manual.Tests.Pages;

/// <summary>A fenced block, with the HTML comments that stand before it. docs/contributing.md says what they mean.</summary>
internal sealed partial record Example(string Place, string Language, string Text, ImmutableArray<string> Markers)
{
    /// <summary>False if a marker gives a reason for leaving the whole block out.</summary>
    public bool IsRun => !Exemptions.Contains("");

    /// <summary>How the commands that are left out begin. The whole block is the empty beginning.</summary>
    public IEnumerable<string> Exemptions =>
        Markers.Select(marker => NotRun().Match(marker)).Where(match => match.Success).Select(match => match.Groups["start"].Value);

    /// <summary>The variables that a C# block takes from its surroundings, as a list of parameters.</summary>
    public string Given =>
        Markers.Select(marker => GivenList().Match(marker)).SingleOrDefault(match => match.Success)?.Groups[1].Value ?? "";

    public IEnumerable<string> UnknownMarkers => Markers.Where(marker => !NotRun().IsMatch(marker) && !GivenList().IsMatch(marker));

    public override string ToString() => Place;

    [GeneratedRegex(@"^not run(?: `(?<start>[^`]+)`)?: \S")]
    private static partial Regex NotRun();

    [GeneratedRegex("^given: (.+)", RegexOptions.Singleline)]
    private static partial Regex GivenList();
}
