using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SwanOrleans.Formats;

/// <summary>Reads JSON into nodes. Unlike a <see cref="JsonDocument"/>, they know their lines.</summary>
internal ref struct JsonTree
{
    private readonly ReadOnlySpan<byte> _bytes;

    // A plan repeats each key and link name many thousand times.
    private readonly HashSet<string> _strings = [];
    private readonly string _source;
    private Utf8JsonReader _reader;
    private int _valuesLeft;
    private int _counted;
    private int _line = 1;

    private JsonTree(byte[] bytes, string source, int mostValues)
    {
        (_source, _valuesLeft) = (source, mostValues);
        _bytes = bytes;
        _reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { MaxDepth = Node.MostDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    }

    /// <summary>Leaves the <c>&gt;</c> of link names as it is.</summary>
    public static JsonWriterOptions WriterOptions => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

    // YAML may begin with a brace too, but then hardly with a quoted key.
    public static bool Begins(string text) => text.AsSpan().TrimStart() switch
    {
        ['{', .. var rest] => rest.TrimStart() is ['"' or '/', ..],
        var start => start is ['/', '/' or '*', ..] && text.AsSpan().TrimEnd() is [.., '}'],
    };

    /// <param name="limited">Whether <see cref="Node.MostValues"/> holds.</param>
    public static Node Parse(string text, string source, bool limited = false)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(source, null, "the file is empty");
        }

        var tree = new JsonTree(Encoding.UTF8.GetBytes(text), source, limited ? Node.MostValues : int.MaxValue);
        try
        {
            tree.Advance();
            var root = tree.ReadNode();

            // The reader throws if anything follows the root.
            tree.Advance();
            return root;
        }
        catch (JsonException error)
        {
            throw new InputException(source, (int?)error.LineNumber + 1, $"not valid JSON: {error.Message.Split(" LineNumber:")[0]}");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(source, tree._line, "not valid JSON: a string is not Unicode text; check its \\u escapes");
        }
    }

    private JsonTokenType Advance()
    {
        if (_reader.Read())
        {
            var start = (int)_reader.TokenStartIndex;
            _line += _bytes[_counted..start].Count((byte)'\n');
            _counted = start;
        }

        return _reader.TokenType;
    }

    private Node ReadNode()
    {
        var line = _line;
        if (--_valuesLeft < 0)
        {
            throw new InputException(_source, line, Node.TooMany);
        }

        switch (_reader.TokenType)
        {
            case JsonTokenType.StartArray:
                var items = new List<Node>();
                while (Advance() != JsonTokenType.EndArray)
                {
                    items.Add(ReadNode());
                }

                return new ListNode(line, [.. items]);
            case JsonTokenType.StartObject:
                var entries = new List<MapEntry>();
                while (Advance() != JsonTokenType.EndObject)
                {
                    var (keyLine, key) = (_line, ReadString());
                    Advance();
                    entries.Add(new MapEntry(keyLine, key, ReadNode()));
                }

                return new MapNode(line, [.. entries]);
            case JsonTokenType.String:
                return new ScalarNode(line, ReadString());
            case JsonTokenType.Null:
                return new ScalarNode(line, null);
            default:
                return new ScalarNode(line, Encoding.UTF8.GetString(_reader.ValueSpan));
        }
    }

    private string ReadString()
    {
        var text = _reader.GetString()!;
        if (_strings.TryGetValue(text, out var shared))
        {
            return shared;
        }

        _strings.Add(text);
        return text;
    }
}
