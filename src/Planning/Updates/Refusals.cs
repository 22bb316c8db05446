namespace SwanOrleans.Planning.Updates;

/// <summary>The words that the staged methods share when they find no update.</summary>
internal static class Refusals
{
    private const int MostLinksNamed = 3;

    public static UpdateOutcome EndOverloads(Transition transition, int[] gauges) =>
        UpdateOutcome.Refused($"The new plan itself overloads {Links(transition, gauges)}.");

    public static UpdateOutcome Worsens(Transition transition, int steps, int[] gauges) => UpdateOutcome.Refused(
        $"No update of at most {Steps(steps)} was found that does not add to the overload on {Links(transition, gauges)}.");

    public static string Steps(int count) => count == 1 ? "1 step" : $"{count} steps";

    public static string Links(Transition transition, int[] gauges)
    {
        var names = gauges.Select(gauge => transition.Links[LinkLoads.LinkOf(gauge)].Name).Distinct().ToList();
        var rest = names.Count > MostLinksNamed ? $" and {names.Count - MostLinksNamed} more" : "";
        return $"{(names.Count == 1 ? "link" : "links")} {string.Join(", ", names.Take(MostLinksNamed))}{rest}";
    }
}
