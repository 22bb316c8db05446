using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SwanOrleans.Formats;

/// <summary>Reads YAML into nodes, with bounds on nesting and on what aliases expand to.</summary>
internal sealed class YamlTree
{
    private const int MostAliasedValues = 1_000_000;

    // A long text counts as several values, since each use of its alias is read again.
    private const int CharactersAValue = 64;

    private readonly Dictionary<AnchorName, (Node Node, long Size)> _anchors = [];
    private readonly Parser _parser;
    private readonly string _source;
    private long _values;
    private long _aliasedValues;
    private int _items;

    private YamlTree(string text, string source) => (_parser, _source) = (new Parser(new StringReader(text)), source);

    private int Line => (int)(_parser.Current?.Start.Line ?? 1);

    public static Node Parse(string text, string source)
    {
        var tree = new YamlTree(text, source);
        try
        {
            return tree.ReadDocument();
        }
        catch (YamlException error)
        {
            throw new InputException(source, Math.Max((int)error.End.Line, tree.Line), $"not valid YAML: {error.Message}");
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException)
        {
            // YamlDotNet reports some unclosed brackets and bad escapes in this way.
            throw tree.Fault("not valid YAML; check the brackets, quotes and indentation from here on");
        }
    }

    // Half a surrogate pair cannot be stored as UTF-8, so it would come back as another character.
    private static bool IsWhole(string text) =>
        !text.Any(char.IsSurrogate) || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;

    private Node ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException(_source, null, "the file is empty");
        }

        var root = ReadNode(1);
        _parser.Consume<DocumentEnd>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            if (ReadNode(1) is not ScalarNode { Text: null } and var second)
            {
                throw new InputException(_source, second.Line, "a second YAML document begins here; keep one to a file");
            }

            _parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Node ReadNode(int depth)
    {
        if (depth > Node.MostDepth)
        {
            throw Fault(Node.TooDeep);
        }

        if (_parser.Accept<AnchorAlias>(out var alias))
        {
            return Resolve(alias);
        }

        var before = _values++;
        var start = _parser.Consume<NodeEvent>();
        var line = (int)start.Start.Line;
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new ScalarNode(line, null),
            Scalar scalar when !IsWhole(scalar.Value) => throw new InputException(_source, line, "a character is broken; retype the value"),
            Scalar scalar => new ScalarNode(line, scalar.Value),
            SequenceStart => ReadList(line, depth),
            _ => ReadMap(line, depth),
        };
        _values += (node as ScalarNode)?.Text?.Length / CharactersAValue ?? 0;
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _values - before);
        }

        return node;
    }

    private Node ReadItem(int depth) => ++_items <= Node.MostValues ? ReadNode(depth) : throw Fault(Node.TooMany);

    private Node Resolve(AnchorAlias alias)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchor))
        {
            throw Fault($"the alias {Printable.Quote(alias.Value.Value)} has no anchor before it; add one, or quote the text");
        }

        _values += anchor.Size;
        _aliasedValues += anchor.Size;
        if (_aliasedValues > MostAliasedValues)
        {
            throw Fault($"aliases expand to more than {MostAliasedValues} values; use fewer");
        }

        _parser.MoveNext();
        return anchor.Node;
    }

    private ListNode ReadList(int line, int depth)
    {
        var items = new List<Node>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadItem(depth + 1));
        }

        return new ListNode(line, [.. items]);
    }

    private MapNode ReadMap(int line, int depth)
    {
        var (entries, merged) = (new List<MapEntry>(), new List<MapEntry>());
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1) as ScalarNode ?? throw Fault("a key is a list or a mapping; write a plain word");
            var value = ReadItem(depth + 1);
            if (key.Text == "<<" && value is MapNode defaults)
            {
                merged.AddRange(defaults.Entries);
            }
            else
            {
                entries.Add(new MapEntry(key.Line, key.Text ?? "", value));
            }
        }

        return new MapNode(line, [.. entries, .. merged.ExceptBy(entries.Select(entry => entry.Key), entry => entry.Key)]);
    }

    private InputException Fault(string message) => new(_source, Line, message);
}
