using System.Net;

namespace SwanOrleans.Formats;

/// <summary>Reads GML into nodes. A GML list is a mapping whose keys may repeat.</summary>
internal sealed class GmlTree
{
    private readonly Scanner _scanner;
    private readonly string _source;
    private int _values;

    private GmlTree(string text, string source) => (_scanner, _source) = (new Scanner(text, '[', ']'), source);

    public static MapNode Parse(string text, string source) => new GmlTree(text, source).ReadList(1, 0);

    private MapNode ReadList(int line, int depth)
    {
        if (depth > Node.MostDepth)
        {
            throw Fault(line, Node.TooDeep);
        }

        var entries = new List<MapEntry>();
        while (depth == 0 ? _scanner.Peek() is not null : !_scanner.TryTake(']'))
        {
            if (_scanner.Peek() is not { } first)
            {
                throw Fault(line, "not valid GML: this '[' is never closed; add the ']', or get the whole file");
            }

            if (!char.IsLetter(first) && first != '_')
            {
                throw Fault(_scanner.Line, $"not valid GML: found {_scanner.Describe()} where a key belongs; check quotes and brackets");
            }

            var (keyLine, key) = (_scanner.Line, _scanner.Word()!);
            entries.Add(new MapEntry(keyLine, key, ReadValue(key, keyLine, depth)));
        }

        return new MapNode(line, [.. entries]);
    }

    private Node ReadValue(string key, int line, int depth)
    {
        if (++_values > Node.MostValues)
        {
            throw Fault(line, Node.TooMany);
        }

        if (_scanner.TryTake('['))
        {
            return ReadList(line, depth + 1);
        }

        var text = _scanner.Peek() == '"'
            ? WebUtility.HtmlDecode(_scanner.Quoted() ?? throw Fault(line, "not valid GML: a quote is never closed; close it"))
            : _scanner.Word() ?? throw Fault(line, $"not valid GML: the key {Printable.Quote(key)} has no value; add one");
        return new ScalarNode(line, text);
    }

    private InputException Fault(int line, string message) => new(_source, line, message);
}
