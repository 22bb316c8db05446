namespace SwanOrleans.Formats;

/// <summary>The demands in a file of another tool that is given as DEMANDS.</summary>
/// <param name="ByPosition">Whether the rows have the positions of sites, from 0, and not their names.</param>
/// <param name="IsMatrix">False where the file is a whole network.</param>
internal sealed record ForeignDemands(
    IReadOnlyList<DemandRow> Rows, DateTimeOffset? Time, bool ByPosition, bool IsMatrix, ImmutableArray<string> Warnings)
{
    /// <summary>Null for a text of none of those formats.</summary>
    public static ForeignDemands? Read(string text, string source) => Find(text, source) switch
    {
        { IsMatrix: false, Rows.Count: 0 } =>
            throw new InputException(source, null, "this is a network without demands; name the network first, and its demands after it"),
        var found => found,
    };

    /// <summary>As <see cref="Read"/>, but a network without demands is no fault.</summary>
    public static ForeignDemands? Find(string text, string source)
    {
        var findings = new Findings(source);
        text = text.TrimStart('\uFEFF');
        var file = ForeignFormats.Read(text, findings)
            ?? (JsonTree.Begins(text) ? NodeLinkReader.Read(JsonTree.Parse(text, source, limited: true), findings) : null);
        if (file is null)
        {
            return null;
        }

        var nodes = new ForeignNetwork(file, findings);
        findings.Faults.ThrowIfAny();
        var rows = file.DemandsByPosition
            ? file.Demands
            : [.. file.Demands.Select(row => row with { Source = nodes.NameOf(row.Source), Destination = nodes.NameOf(row.Destination) })];
        return new ForeignDemands(rows, file.Time, file.DemandsByPosition, file.IsMatrix, findings.Warnings);
    }
}
