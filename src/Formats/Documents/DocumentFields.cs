using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>
/// One mapping of a YAML or JSON document, for a reader in a project whose types this one cannot know. Where a value is bad, its getter
/// records the fault with its line and gives null.
/// </summary>
public sealed class DocumentFields
{
    private static readonly ValueKind<double> AnyNumber = new(Units.TryParseNumber, "a number, such as 2 or 0.5");
    private static readonly ValueKind<ulong> AnyWhole = ValueKinds.Whole(0, int.MaxValue) with { Expected = "a whole number, such as 3" };

    private readonly Fields _fields;
    private readonly Findings _findings;

    private DocumentFields(Fields fields, Findings findings) => (_fields, _findings) = (fields, findings);

    /// <param name="owner">What the document stands for, such as "an intent".</param>
    /// <exception cref="InputException">With every fault that <paramref name="read"/> met.</exception>
    public static (T Value, ImmutableArray<string> Warnings) Read<T>(string text, string source, string owner, Func<DocumentFields, T> read)
    {
        var findings = new Findings(source);
        var value = read(new DocumentFields(Fields.OfDocument(Tree(text, source), owner, findings.Faults), findings));
        findings.Faults.ThrowIfAny();
        return (value, findings.Warnings);
    }

    /// <summary>Whether the text is a document with one of these keys at its top, or a near miss of one.</summary>
    public static bool HasAny(string text, string[] keys)
    {
        try
        {
            return Tree(text, "") is MapNode top && top.Entries.Any(entry => Spelling.Nearest(entry.Key, keys) is not null);
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static string ToYaml(string json) => YamlWriting.FromJson(json);

    public DocumentFields Allow(params string[] keys) => new(_fields.Allow(keys), _findings);

    public DocumentFields Require(params ReadOnlySpan<string> keys) => new(_fields.Require(keys), _findings);

    /// <summary>Records faults at the line where this mapping begins.</summary>
    public void Add(params IEnumerable<string> faults)
    {
        foreach (var fault in faults)
        {
            _findings.Faults.Add(_fields.Line, fault);
        }
    }

    public string? Text(string key) => _fields.Text(key);

    public double? Number(string key) => _fields.Get(key, AnyNumber);

    public int? Whole(string key) => (int?)_fields.Get(key, AnyWhole);

    public DateTimeOffset? Time(string key) => _fields.Get(key, ValueKinds.Time);

    public TrafficClass? Class(string key) => _fields.Get(key, ValueKinds.Class);

    public ImmutableArray<string> Texts(string key) =>
        [.. _fields.Items(key).Select(item => Fields.TextOf(item, $"an item of {key}", _findings.Faults)).OfType<string>()];

    public DocumentFields? Map(string key, string owner) =>
        _fields[key] is { } node && Fields.Of(node, owner, _findings.Faults) is { } fields ? new(fields, _findings) : null;

    public IEnumerable<DocumentFields> Maps(string key, string owner) =>
        _fields.Maps(key, owner).Select(fields => new DocumentFields(fields, _findings));

    /// <summary>A network in the native format, in which every link states its capacity.</summary>
    public Network? Network(string key)
    {
        try
        {
            // Its builder stops at any earlier fault, so it keeps a list of its own.
            var reading = _fields[key] is { } node ? new NetworkBuilder(new(), new Findings(_findings.Source)).Native(node) : null;
            _findings.Adopt(reading?.Warnings ?? []);
            return reading?.Network;
        }
        catch (InputException refused)
        {
            refused.Faults.ToList().ForEach(fault => _findings.Faults.Add(fault.Line, fault.Message));
            return null;
        }
    }

    private static Node Tree(string text, string source) =>
        JsonTree.Begins(text) ? JsonTree.Parse(text, source, limited: true) : YamlTree.Parse(text, source);
}
