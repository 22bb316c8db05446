using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>The routes on which every hop comes nearer to the destination. No set of them forms a loop, so WCMP can carry any.</summary>
internal sealed class Downhill(ImmutableArray<Link> links)
{
    // Makes a hop of no latency count for something.
    private const double HopMs = 1e-6;

    private readonly Dictionary<string, Link> _links = links.ToDictionary(link => link.Name);
    private readonly ILookup<string, Link> _into = links.Where(link => link.CapacityMbps > 0).ToLookup(link => link.To);
    private readonly Dictionary<string, Dictionary<string, double>> _distancesMs = [];

    public bool Allows(Route route)
    {
        var distancesMs = DistancesTo(_links[route.Links[^1]].To);
        return route.Links.Select(name => _links[name]).All(link => distancesMs[link.To] < distancesMs[link.From] - (HopMs / 2));
    }

    private Dictionary<string, double> DistancesTo(string destination) => _distancesMs.GetValueOrDefault(destination)
        ?? (_distancesMs[destination] =
            Distances.From(destination, (node, ms) => _into[node].Select(link => (link.From, ms + link.LatencyMs + HopMs))));
}
