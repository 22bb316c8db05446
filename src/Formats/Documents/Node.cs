namespace SwanOrleans.Formats;

/// <summary>A value of a YAML or JSON document, with the line on which it begins.</summary>
internal abstract record Node(int Line)
{
    public const int MostDepth = 32;
}

/// <param name="Text">Null for the document's null.</param>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

internal sealed record ListNode(int Line, Node[] Items) : Node(Line);

/// <param name="Entries">In the order of the document, with any repeated keys.</param>
internal sealed record MapNode(int Line, MapEntry[] Entries) : Node(Line);

internal readonly record struct MapEntry(int Line, string Key, Node Value);
