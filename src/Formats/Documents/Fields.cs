namespace SwanOrleans.Formats;

/// <summary>The values of one mapping. Where one is bad, its getter records the fault and gives null.</summary>
internal sealed class Fields
{
    private const ulong NewestFormat = 1;

    private static readonly ValueKind<ulong> FormatNumber = ValueKinds.Whole(1, int.MaxValue);

    private readonly Dictionary<string, Node> _values = [];
    private readonly MapNode _map;
    private readonly string _owner;
    private readonly FaultList _faults;

    private Fields(MapNode map, string owner, FaultList faults) => (_map, _owner, _faults) = (map, owner, faults);

    public int Line => _map.Line;

    /// <summary>The value of a key, or null where it is absent or null.</summary>
    public Node? this[string key] => _values.GetValueOrDefault(key) is not ScalarNode { Text: null } and var node ? node : null;

    /// <param name="owner">What the mapping stands for, such as "a link".</param>
    public static Fields? Of(Node node, string owner, FaultList faults)
    {
        if (node is not MapNode map)
        {
            faults.Add(node.Line, $"found {Describe(node)} where {owner} belongs; write keys with values");
            return null;
        }

        var fields = new Fields(map, owner, faults);
        foreach (var entry in map.Entries)
        {
            if (!fields._values.TryAdd(entry.Key, entry.Value))
            {
                faults.Add(entry.Line, $"the key {Printable.Quote(entry.Key)} appears twice in {owner}; keep one");
            }
        }

        return fields;
    }

    /// <summary>The top of a document. A newer format is refused at once, since its other faults would only mislead.</summary>
    public static Fields OfDocument(Node root, string owner, FaultList faults)
    {
        var fields = Of(root, owner, faults);
        var format = fields?.Get("format", FormatNumber);
        if (format > NewestFormat)
        {
            faults.Add(fields!.LineOf("format"), $"format {format} is newer than the {NewestFormat} that this version reads; upgrade swan");
        }

        if (fields is null || format > NewestFormat)
        {
            faults.ThrowIfAny();
        }

        return fields!;
    }

    public static string? TextOf(Node node, string key, FaultList faults)
    {
        if (node is ScalarNode { Text: { } text })
        {
            return text;
        }

        faults.Add(node.Line, $"{key} is {Describe(node)}; write a single value");
        return null;
    }

    public Fields Allow(params string[] keys)
    {
        foreach (var entry in _map.Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            _faults.AddUnknown(entry.Line, "key", entry.Key, keys, $"{_owner} takes {string.Join(", ", keys)}");
        }

        return this;
    }

    public Fields Require(params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (this[key] is null)
            {
                _faults.Add(Line, $"{_owner} has no '{key}'; add it");
            }
        }

        return this;
    }

    public int LineOf(string key) => this[key]?.Line ?? Line;

    public string? Text(string key) => this[key] is { } node ? TextOf(node, key, _faults) : null;

    public T? Get<T>(string key, ValueKind<T> kind)
        where T : struct => Text(key) is { } text ? kind.Read(text.AsSpan().Trim(), key, LineOf(key), _faults) : null;

    public Node[] Items(string key)
    {
        if (this[key] is { } node and not ListNode)
        {
            _faults.Add(node.Line, $"{key} is {Describe(node)}; write a list");
        }

        return (this[key] as ListNode)?.Items ?? [];
    }

    public IEnumerable<Fields> Maps(string key, string owner) => Items(key).Select(item => Of(item, owner, _faults)).OfType<Fields>();

    private static string Describe(Node node) => node switch
    {
        ScalarNode { Text: { } text } => Printable.Quote(text),
        ScalarNode => "nothing",
        ListNode => "a list",
        _ => "a mapping",
    };
}
