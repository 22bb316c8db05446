using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A network's file, in any format that is read. The format is known by the content.</summary>
public static class NetworkFile
{
    private const int MostCharacters = 128 << 20;
    private const string Formats = "YAML, JSON, a CSV of links, GraphML, GML, SNDlib, REPETITA or node-link JSON";

    /// <summary>Reads a network for a controller: every link must state its capacity.</summary>
    /// <exception cref="InputException">The text is not a valid network.</exception>
    public static NetworkReading Parse(string text, string source) => Parse(text, source, new LinkDefaults());

    /// <exception cref="InputException">The text is not a valid network.</exception>
    public static NetworkReading Parse(string text, string source, LinkDefaults defaults)
    {
        var findings = new Findings(source);
        var builder = new NetworkBuilder(defaults, findings);
        text = text.Length <= MostCharacters
            ? text.TrimStart('\uFEFF')
            : throw findings.Fatal(null, $"a network may have {MostCharacters} characters, and this has {text.Length}; divide it");
        if (ForeignFormats.Read(text, findings) is { } file)
        {
            return builder.Foreign(file);
        }

        if (LinksCsv.IsTable(text))
        {
            return builder.Assuming(LinksCsv.Read(text, findings), "CSV");
        }

        var tree = JsonTree.Begins(text) ? JsonTree.Parse(text, source, limited: true) : YamlTree.Parse(text, source);
        if (tree is ScalarNode { Text: { } prose })
        {
            throw findings.Fatal(tree.Line, $"{Printable.Quote(prose)} begins no known format; give a network in {Formats}");
        }

        return NodeLinkReader.Read(tree, findings) is { } graph ? builder.Foreign(graph) : builder.Native(tree);
    }

    /// <summary>The network with every default spelled out. It parses back to the same sites and wires, in the same order.</summary>
    public static string ToJson(Network network) => NativeNetworkWriter.ToJson(network);

    /// <inheritdoc cref="ToJson"/>
    public static string ToYaml(Network network) => YamlWriting.FromJson(ToJson(network));

    /// <summary>A drawing for Graphviz. It is not read back.</summary>
    public static string ToDot(Network network) => NetworkDot.Of(network);
}
