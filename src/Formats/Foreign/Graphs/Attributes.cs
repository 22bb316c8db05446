namespace SwanOrleans.Formats;

/// <summary>The named values of a node or an edge. Letter case, spaces, <c>_</c> and <c>-</c> in a name do not count.</summary>
/// <param name="defaults">For the names that this has no value for.</param>
internal sealed class Attributes(FaultList faults, Attributes? defaults = null)
{
    // No value that is read needs more, and a default is read again for every node.
    private const int LongestValue = 1024;

    private readonly Dictionary<string, Entry> _entries = [];

    /// <summary>The mapping's single values.</summary>
    public static Attributes Of(MapNode map, FaultList faults)
    {
        var attributes = new Attributes(faults);
        foreach (var (line, key, value) in map.Entries)
        {
            attributes.Add(line, key, (value as ScalarNode)?.Text);
        }

        return attributes;
    }

    /// <summary>An empty value is as none. Of two values with one name, the first stands.</summary>
    public void Add(int line, string name, string? text)
    {
        if (!string.IsNullOrWhiteSpace(text) && name.Length <= LongestValue)
        {
            var key = string.Concat(name.Where(c => c is not (' ' or '_' or '-'))).ToLowerInvariant();
            _entries.TryAdd(key, new Entry(line, name, text[..Math.Min(text.Length, LongestValue)].Trim()));
        }
    }

    /// <param name="keys">In lower case and order of preference.</param>
    public string? Text(params ReadOnlySpan<string> keys) => Find(keys)?.Text;

    /// <summary>Null where there is none, or it is bad, which is then a fault.</summary>
    public T? Get<T>(ValueKind<T> kind, params ReadOnlySpan<string> keys)
        where T : struct => Find(keys) is { } entry ? kind.Read(entry.Text, entry.Name, entry.Line, faults) : null;

    private Entry? Find(ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (_entries.TryGetValue(key, out var entry))
            {
                return entry;
            }
        }

        return defaults?.Find(keys);
    }

    private sealed record Entry(int Line, string Name, string Text);
}
