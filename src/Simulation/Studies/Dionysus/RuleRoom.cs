using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>Tables that are only a little larger than an update's plans need (Dionysus 9.4).</summary>
/// <param name="Sizes">By switch.</param>
/// <param name="Free">By switch, what the old plan leaves.</param>
internal sealed record RuleRoom(Dictionary<string, int> Sizes, Dictionary<string, int> Free)
{
    /// <param name="slackPercent">Of the larger of each switch's two loads, rounded up to whole rules.</param>
    public static RuleRoom Of(PlanChange change, int slackPercent)
    {
        var old = Entries(change.From);
        var sizes = old.Concat(Entries(change.To)).AggregateBy(table => table.Key, 0, (most, table) => Math.Max(most, table.Value))
            .ToDictionary(table => table.Key, table => table.Value + (((table.Value * slackPercent) + 99) / 100));
        return new(sizes, sizes.ToDictionary(table => table.Key, table => table.Value - old.GetValueOrDefault(table.Key)));
    }

    private static Dictionary<string, int> Entries(Plan plan)
    {
        var links = plan.Links.ToDictionary(link => link.Name);
        return plan.Flows.SelectMany(planned => planned.Tunnels, (_, tunnel) => tunnel.Route).Distinct()
            .SelectMany(route => route.Links.Select(name => links[name].To).Prepend(links[route.Links[0]].From))
            .CountBy(name => name).ToDictionary();
    }
}
