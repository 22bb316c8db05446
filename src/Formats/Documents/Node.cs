namespace SwanOrleans.Formats;

/// <summary>A value of a YAML, JSON or GML document, with the line on which it begins.</summary>
internal abstract record Node(int Line)
{
    public const int MostDepth = 32;

    /// <summary>Of a network. A plan may have more.</summary>
    public const int MostValues = 5_000_000;

    public static string TooDeep { get; } = $"nested more than {MostDepth} deep; check the brackets and indentation";

    public static string TooMany { get; } = $"the file has more than the limit of {MostValues} values; remove what is not needed";
}

/// <param name="Text">Null for the document's null.</param>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

internal sealed record ListNode(int Line, Node[] Items) : Node(Line);

/// <param name="Entries">In the order of the document, with any repeated keys.</param>
internal sealed record MapNode(int Line, MapEntry[] Entries) : Node(Line);

internal readonly record struct MapEntry(int Line, string Key, Node Value);
