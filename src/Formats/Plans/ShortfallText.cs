using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A shortfall's cause in words, the same in a table, in CSV and in JSON.</summary>
public static class ShortfallText
{
    public static string Of(FlowShortfall shortfall) => shortfall.Cause switch
    {
        ShortfallCause.FullLinks => $"{Full(shortfall.Links)}.",
        ShortfallCause.PathLimit => $"{Full(shortfall.Links)}. A longer path has room; allow more paths.",
        ShortfallCause.Unsplittable => $"{Full(shortfall.Links)}. Another path has room, but the flow may not be split.",
        ShortfallCause.RuleTables when shortfall.Planned.Tunnels.IsEmpty =>
            $"It has no tunnel, since {Full(shortfall.Tables)}." + (shortfall.Links.IsEmpty ? "" : $" Also, {Full(shortfall.Links)}."),
        ShortfallCause.RuleTables => $"{Full(shortfall.Links)}. Another path has room, but {Full(shortfall.Tables)}.",
        _ => shortfall.Planned.Reason ?? "Its tunnels have room that the plan does not use.",
    };

    private static string Full(ImmutableArray<string> tables) =>
        tables.Length == 1 ? $"the rule table of {tables[0]} is full" : $"the rule tables of {Listed([.. tables])} are full";

    private static string Full(ImmutableArray<FullLink> links)
    {
        string?[] kept =
        [
            links.Any(full => full.ScratchMbps > 0) ? "scratch capacity" : null,
            links.Any(full => full.HeadroomMbps > 0) ? "headroom for interactive bursts" : null,
        ];
        return $"{Listed([.. links.Select(full => full.Link.Name)])} {(links.Length == 1 ? "is" : "are")} full"
            + (links.All(full => full is { ClassMbps: 0, HigherClassesMbps: > 0 }) ? " of higher classes" : "")
            + (kept.OfType<string>().ToArray() is [_, ..] reserves ? $", but for the {Listed(reserves)}" : "");
    }

    private static string Listed(string[] names) => names is [var only] ? only : $"{string.Join(", ", names[..^1])} and {names[^1]}";
}
