namespace SwanOrleans.Grains.Metrics;

/// <summary>
/// Bounds a label whose values users choose. A name keeps its place for the life of the process, since the OpenTelemetry SDK never
/// frees a cumulative series, and names that took turns would make as many series as there are names.
/// </summary>
internal sealed class LabelCap
{
    private const int MostNames = 100;
    private const int LongestName = 253;
    private const string Other = "(other)";

    private readonly Lock _gate = new();
    private readonly HashSet<string> _names = [];

    /// <returns>The name if it has a place, and otherwise what all the rest share. No name gives the empty label.</returns>
    public string Of(string? name)
    {
        lock (_gate)
        {
            return name is null ? ""
                : _names.Contains(name) || (_names.Count < MostNames && name.Length <= LongestName && _names.Add(name)) ? name
                : Other;
        }
    }
}
