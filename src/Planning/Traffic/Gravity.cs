using SwanOrleans.Model;

namespace SwanOrleans.Planning.Traffic;

/// <param name="Demands">All background.</param>
/// <param name="IsSample">Whether some pairs of connected sites were left out.</param>
public sealed record GravityTraffic(ImmutableArray<Demand> Demands, bool IsSample);

/// <summary>
/// Traffic for a network that has none measured: each pair's demand is in proportion to the product of its sites' masses.
/// A site's mass is the capacity of its links times a random factor.
/// </summary>
public static class Gravity
{
    /// <summary>The part of the network's whole capacity that the demands would take on paths of fewest hops.</summary>
    public const double Load = 0.6;

    public const int UsualPairs = 40_000;

    // Each sender costs one search of the whole network.
    private const int MostSenders = 2_000;
    private const double LeastFactor = 0.1;

    /// <param name="mostPairs">Where there are more pairs, each sender gets an equal number of destinations, drawn at random.</param>
    public static GravityTraffic Generate(Network network, int seed, int mostPairs = UsualPairs) =>
        Generate(network, network.Sites, seed, mostPairs);

    /// <inheritdoc cref="Generate(Network, int, int)"/>
    /// <param name="among">The sites that send and receive. The others only forward.</param>
    public static GravityTraffic Generate(Network network, IEnumerable<Site> among, int seed, int mostPairs)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(mostPairs);
        var random = new Random(seed);
        var graph = new HopGraph(network);
        var masses = Array.ConvertAll(graph.AttachedMbps, mbps => mbps * (LeastFactor - Math.Log(1 - random.NextDouble())));
        var names = among.Select(site => site.Name).ToHashSet();
        bool[] hasHosts = [.. network.Sites.Select(site => names.Contains(site.Name))];
        int[] linked = [.. Enumerable.Range(0, masses.Length).Where(site => hasHosts[site] && masses[site] > 0)];
        var senders = Draw(linked, Math.Min(MostSenders, mostPairs), random);
        var isSample = senders.Length < linked.Length;

        var pairs = new List<(int Source, int Destination, double Weight)>();
        var (hops, carried) = (new int[masses.Length], 0.0);
        foreach (var source in senders)
        {
            var reached = Array.FindAll(graph.Search(source, hops), site => hasHosts[site]);
            var destinations = Draw(reached, mostPairs / senders.Length, random);
            isSample |= destinations.Length < reached.Length;
            foreach (var destination in destinations)
            {
                pairs.Add((source, destination, masses[source] * masses[destination]));
                carried += pairs[^1].Weight * hops[destination];
            }
        }

        var totalMbps = Load * network.Wires.Sum(wire => wire.CapacityMbps);
        var demands = pairs.Where(pair => pair.Weight > 0).Select(pair => new Demand(
            network.Sites[pair.Source].Name,
            network.Sites[pair.Destination].Name,
            TrafficClass.Background,
            totalMbps * (pair.Weight / carried)));
        return new GravityTraffic([.. demands], isSample);
    }

    /// <summary>Up to <paramref name="count"/> of the sites, in the network's order.</summary>
    private static int[] Draw(int[] sites, int count, Random random)
    {
        int[] drawn = [.. sites];
        for (var i = 0; i < count && count < drawn.Length; i++)
        {
            var other = random.Next(i, drawn.Length);
            (drawn[i], drawn[other]) = (drawn[other], drawn[i]);
        }

        return [.. drawn.Take(count).Order()];
    }
}
