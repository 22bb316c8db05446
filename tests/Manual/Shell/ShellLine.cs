using System.Text.RegularExpressions;
using SwanOrleans.Manual.Tests.Pages;

namespace SwanOrleans.Manual.Tests.Shell;

/// <summary>A line of an <c>sh</c> block, joined with those that continue it.</summary>
internal sealed partial record ShellLine(string Place, string Text, bool IsRun)
{
    private const string FromSource = "dotnet run --project src/Cli -c Release --";

    /// <summary>The arguments of each <c>swan</c> command in the line, without their quotes.</summary>
    public IEnumerable<string[]> SwanCommands => SwanCall().Matches(Text).Select(call => call.Groups["word"].Captures
        .Select(word => Quoted().Replace(word.Value, quoted => quoted.Value[1..^1]))
        .ToArray());

    public static IEnumerable<ShellLine> Of(Page page) =>
        from example in page.Examples
        where example.Language == "sh"
        from line in example.Text.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n')
        select new ShellLine(
            example.Place,
            line.Replace(FromSource, "swan", StringComparison.Ordinal),
            !example.Exemptions.Any(start => line.TrimStart().StartsWith(start, StringComparison.Ordinal)));

    [GeneratedRegex("""
        (?: ^ | [|;&(] | \bsudo\s | \bnetns\sexec\s\S+\s ) \s* (?: \w+=\S*\s+ )*
        swan (?: \s+ (?! \# | \d> ) (?<word> (?: '[^']*' | "[^"]*" | [^\s'"|;&<>()] )+ ) )+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SwanCall();

    [GeneratedRegex("'[^']*'|\"[^\"]*\"")]
    private static partial Regex Quoted();
}
