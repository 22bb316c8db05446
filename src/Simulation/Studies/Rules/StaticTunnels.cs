using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Simulation.Studies.Rules;

/// <summary>What it takes to install the k shortest paths of every pair for good, at one rule for each node that a path visits.</summary>
internal sealed class StaticTunnels
{
    private static readonly double[] AroundOnePath = [0.5, 0.7, 0.85, 1.2, 1.5];

    // For k = 1, 2 and so on, the entries of the fullest table.
    private readonly int[] _rules;

    public StaticTunnels(PathSet paths)
    {
        var links = paths.View.Links.ToDictionary(link => link.Name);
        var ranks = paths.Flows.Index().DistinctBy(flow => (flow.Item.Source, flow.Item.Destination))
            .SelectMany(flow => paths.RoutesByPart(flow.Index)).SelectMany(routes => routes.Index())
            .GroupBy(route => route.Index, route => route.Item.Links).OrderBy(rank => rank.Key);
        var (entries, rules) = (new Dictionary<string, int>(), new List<int>());
        foreach (var rank in ranks)
        {
            foreach (var node in rank.SelectMany(route => route.Select(link => links[link].To).Append(links[route[0]].From)))
            {
                entries[node] = entries.GetValueOrDefault(node) + 1;
            }

            rules.Add(entries.Values.Max());
        }

        _rules = [.. rules];
    }

    /// <summary>The largest k that fits, or 0. Tunnels that never change need no room for updates, so they may fill a table.</summary>
    public int PathsWithin(int rules) => _rules.Count(needed => needed <= rules);

    /// <summary>Table sizes worth trying: those that some k just fills, more sparsely as k grows, and a few round the smallest.</summary>
    public int[] Ladder()
    {
        var sizes = new SortedSet<int>(AroundOnePath.Select(factor => (int)Math.Ceiling(factor * _rules[0]))) { _rules[^1] };
        for (var count = 1; count < _rules.Length; count += Math.Max(1, count / 3))
        {
            sizes.Add(_rules[count - 1]);
        }

        // The last size holds every path in the 90% of a table that SWAN uses.
        return [.. sizes.Append((int)Math.Ceiling(_rules[^1] / 0.9)).Distinct().Order()];
    }
}
