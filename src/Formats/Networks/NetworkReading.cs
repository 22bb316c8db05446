using SwanOrleans.Model;

namespace SwanOrleans.Formats;

public sealed record NetworkReading(Network Network, ImmutableArray<string> Warnings)
{
    private const string Native = "native";

    /// <summary>The name of the file's format, such as GraphML.</summary>
    public string Format { get; init; } = Native;

    public bool IsNative => Format == Native;

    /// <summary>Whether the file has demands too, which <see cref="DemandsFile.OfNetwork"/> gives.</summary>
    public bool HasDemands => !Demands.IsEmpty;

    internal ImmutableArray<DemandRow> Demands { get; init; } = [];

    internal SiteAliases? Aliases { get; init; }
}
