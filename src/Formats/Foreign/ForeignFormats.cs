using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>Knows other tools' formats by how their text begins. Node-link JSON is known only once it is parsed.</summary>
internal static partial class ForeignFormats
{
    private const string Comments = @"(?>(\s|#[^\r\n]*)*)";
    private const string Count = @"[\p{Zs}\t\d]*[\r\n]";
    private const string FirstDemand = @"(label[\p{Zs}\t]|\S+([\p{Zs}\t]+[-\d.]+){3}|\z)";
    private const int LongestPreamble = 1 << 16;

    /// <summary>Null for a text of none of these formats.</summary>
    public static ForeignFile? Read(string text, Findings findings)
    {
        var start = text.AsSpan(0, Math.Min(text.Length, LongestPreamble));
        Func<string, Findings, ForeignFile>? read =
            XmlStart().IsMatch(start) ? ReadXml
            : SndlibStart().IsMatch(start) ? SndlibNativeReader.Read
            : RepetitaStart().IsMatch(start) ? RepetitaReader.Read
            : GmlStart().IsMatch(start) ? GmlReader.Read
            : null;
        return read?.Invoke(text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), findings);
    }

    private static ForeignFile ReadXml(string text, Findings findings)
    {
        var root = XmlTree.Parse(text, findings.Source);
        return root.Is("graphml") ? GraphMlReader.Read(root, findings)
            : root.Is("network") ? SndlibXmlReader.Read(root, findings)
            : throw findings.Fatal(
                root.Line(), $"XML that begins with {Printable.Quote(root.Name.LocalName)} is not read; give GraphML or an SNDlib network");
    }

    [GeneratedRegex(@"\A\s*<[?!\w]")]
    private static partial Regex XmlStart();

    [GeneratedRegex($@"\A{Comments}(\?\s*SNDlib|(META|NODES|LINKS|DEMANDS)\s*\((?![^\r\n]*[,;:]))", RegexOptions.IgnoreCase)]
    private static partial Regex SndlibStart();

    // The second line tells it from a table whose title is "Demands 2024".
    [GeneratedRegex($@"\A{Comments}(NODES{Count}|DEMANDS{Count}{Comments}{FirstDemand})", RegexOptions.IgnoreCase)]
    private static partial Regex RepetitaStart();

    // Keys such as Creator and Version may come before the graph.
    [GeneratedRegex($@"\A{Comments}((?>\w+\s+(""[^""]*""|[-\w.]+)){Comments})*?graph{Comments}\[", RegexOptions.IgnoreCase)]
    private static partial Regex GmlStart();
}
