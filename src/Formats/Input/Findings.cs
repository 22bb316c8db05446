namespace SwanOrleans.Formats;

/// <summary>The faults and the warnings of one file.</summary>
internal sealed class Findings(string source)
{
    private readonly List<string> _warnings = [];

    public string Source => source;

    public FaultList Faults { get; } = new(source);

    public ImmutableArray<string> Warnings => [.. _warnings];

    /// <summary>A count with its noun, such as "1 link" or "2 links".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public void Warn(int? line, string message) => _warnings.Add(new InputFault(source, line, message).ToString());

    /// <summary>Takes over the warnings of a part of the same file.</summary>
    public void Adopt(IEnumerable<string> warnings) => _warnings.AddRange(warnings);

    /// <summary>A fault after which the rest of the file cannot be read, for the caller to throw.</summary>
    public InputException Fatal(int? line, string message) => new(source, line, message);
}
