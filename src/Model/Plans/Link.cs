namespace SwanOrleans.Model;

/// <summary>A directed link of the graph that a plan is made on. Its ends are sites, or the switches of an expanded site.</summary>
public sealed record Link(string Name, string From, string To, double CapacityMbps, double LatencyMs)
{
    /// <summary><c>a&gt;b</c> for the first link from a to b, <c>a&gt;b#2</c> for the second.</summary>
    public static string NameOf(string from, string to, int ordinal = 1) => ordinal == 1 ? $"{from}>{to}" : $"{from}>{to}#{ordinal}";
}
