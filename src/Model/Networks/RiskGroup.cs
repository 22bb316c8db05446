namespace SwanOrleans.Model;

/// <summary>Things that fail together, such as the links in one duct.</summary>
/// <param name="Members">Sites, switches and links, as <see cref="NetworkElements"/> names them.</param>
public sealed record RiskGroup(string Name, ImmutableArray<string> Members);
