using System.Xml;
using System.Xml.Linq;

namespace SwanOrleans.Formats;

/// <summary>Reads XML within the limits on nesting and values. Names are matched without their namespace, in any letter case.</summary>
internal static class XmlTree
{
    private const int LongestReason = 200;
    private const int MostAttributes = 10_000;

    public static XElement Parse(string text, string source)
    {
        // XML allows nothing before its declaration, but a pasted file often has an empty line there. Moving it keeps the lines.
        var start = text.Length - text.AsSpan().TrimStart().Length;
        if (start > 0 && text.AsSpan(start).StartsWith("<?xml") && text.IndexOf("?>", StringComparison.Ordinal) is > 0 and var end)
        {
            text = string.Concat(text.AsSpan(start..(end + 2)), text.AsSpan(0, start), text.AsSpan(end + 2));
        }

        CheckAttributes(text, source);
        try
        {
            CheckLimits(text, source);
            using var reader = Open(text);
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException error)
        {
            var cure = text.Contains("<!ENTITY", StringComparison.Ordinal)
                ? "No DTD is read, so write out the text of its entities"
                : "Mend it, or get the whole file";
            var reason = string.Concat(error.Message.Split(" Line ")[0].Take(LongestReason));
            throw new InputException(source, Math.Max(1, error.LineNumber), $"not valid XML: {reason} {cure}");
        }
    }

    public static int Line(this XElement element) => ((IXmlLineInfo)element).LineNumber;

    public static bool Is(this XElement element, string name) => element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> Children(this XElement element, string name) => element.Elements().Where(child => child.Is(name));

    public static XElement? Child(this XElement element, string name) => element.Children(name).FirstOrDefault();

    public static IEnumerable<XElement> All(this XElement element, string name) => element.Descendants().Where(inner => inner.Is(name));

    public static string? Get(this XElement element, string attribute) =>
        element.Attributes().FirstOrDefault(one => one.Name.LocalName.Equals(attribute, StringComparison.OrdinalIgnoreCase))?.Value;

    // A DTD is passed over, so that nothing is fetched and a reference to one of its entities is an error.
    private static XmlReader Open(string text) =>
        XmlReader.Create(new StringReader(text), new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null });

    // The reader's time grows with the square of one element's attributes, so they are counted without it. No value may hold a '<'.
    private static void CheckAttributes(ReadOnlySpan<char> text, string source)
    {
        foreach (var tag in text.Split('<'))
        {
            if (text[tag].Count('=') > MostAttributes)
            {
                var line = text[..tag.Start].Count('\n') + 1;
                throw new InputException(source, line, $"an element has more than the limit of {MostAttributes} attributes; remove some");
            }
        }
    }

    // The document is built only after this, since building takes time with the square of the depth.
    private static void CheckLimits(string text, string source)
    {
        using var reader = Open(text);
        var elements = 0;
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element && (reader.Depth >= Node.MostDepth || ++elements > Node.MostValues))
            {
                var line = ((IXmlLineInfo)reader).LineNumber;
                throw new InputException(source, line, elements > Node.MostValues ? Node.TooMany : Node.TooDeep);
            }
        }
    }
}
