using SwanOrleans.Model;

namespace SwanOrleans.Cli.Output;

/// <summary>Describes a flow's split by the stops of its tunnels.</summary>
internal sealed class RouteNames(Plan plan)
{
    private readonly Dictionary<string, string> _ends = plan.Links.ToDictionary(link => link.Name, link => link.To);

    public string Of(PlannedFlow flow, Func<Tunnel, double> weightOf)
    {
        Tunnel[] used = [.. flow.Tunnels.Where(tunnel => weightOf(tunnel) > 0)];
        return string.Join("; ", used.Select(tunnel =>
        {
            var stops = tunnel.Route.Links[..^1].Select(link => _ends[link]);
            var via = tunnel.Route.Links.Length == 1 ? "direct" : $"via {string.Join(", ", stops)}";
            var share = weightOf(tunnel) / used.Sum(weightOf);
            return used.Length == 1 ? via : $"{(share < 0.001 ? "under 0.1%" : Tables.Percent(share))} {via}";
        }));
    }
}
