using System.Text.Json;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Generators;

/// <summary>The two networks of the congestion-minimizing update paper (7.1). Each switch is a site, and links run both ways.</summary>
public static class Topologies
{
    public const double UsualMbps = 10_000;
    public const int MostPods = 32;
    public const int MostSwitches = 5_000;

    private const int MostLinksASwitch = 20;

    // The paper has 586 directions among 100 switches.
    private const double UsualLinksASwitch = 2.93;

    private const double DatacentreMs = 0.01;
    private const double WideAreaMs = 1;
    private const string Core = "core-";
    private const string Aggregation = "agg-";
    private const string Edge = "edge-";

    /// <summary>A fat-tree without its hosts: switches <c>edge-POD-N</c>, <c>agg-POD-N</c> and <c>core-N</c>, numbered from 1.</summary>
    /// <exception cref="ScenarioException">The number of pods is odd or out of range.</exception>
    public static Network FatTree(int pods, double capacityMbps = UsualMbps)
    {
        if (pods is < 2 or > MostPods || pods % 2 != 0)
        {
            throw new ScenarioException($"A fat-tree cannot have {pods} pods; give an even number from 2 to {MostPods}.");
        }

        var half = pods / 2;
        var cables =
            from pod in Enumerable.Range(1, pods)
            from low in Enumerable.Range(1, half)
            from high in Enumerable.Range(1, half)
            select (
                Lower: (From: $"{Edge}{pod}-{low}", To: $"{Aggregation}{pod}-{high}"),
                Upper: (From: $"{Aggregation}{pod}-{low}", To: $"{Core}{((low - 1) * half) + high}"));
        return Wire([.. cables.Select(pair => pair.Lower), .. cables.Select(pair => pair.Upper)], capacityMbps, DatacentreMs);
    }

    /// <summary>
    /// A connected network of switches <c>s1</c>, <c>s2</c> and so on. Each links to some of those before it, chosen in proportion to the
    /// links that they have (Barabási and Albert).
    /// </summary>
    /// <param name="links">Null for as many a switch as the paper has: 293 for 100.</param>
    /// <exception cref="ScenarioException">A count is out of range.</exception>
    public static Network ScaleFree(int switches, int seed, int? links = null, double capacityMbps = UsualMbps)
    {
        if (switches is < 2 or > MostSwitches)
        {
            throw new ScenarioException($"A scale-free network cannot have {switches} switches; give from 2 to {MostSwitches}.");
        }

        var most = Math.Min(switches * (switches - 1) / 2, MostLinksASwitch * switches);
        var total = links ?? Math.Min(most, (int)Math.Round(UsualLinksASwitch * switches));
        if (total < switches - 1 || total > most)
        {
            throw new ScenarioException($"{switches} switches cannot have {total} links; give from {switches - 1} to {most}.");
        }

        // A switch is listed among the ends once for each of its links, so an even draw from them goes by degree.
        var (random, ends) = (new Random(seed), new List<int> { 1, 2 });
        for (var next = 3; next <= switches; next++)
        {
            var share = (int)Math.Ceiling((total - (ends.Count / 2)) / (switches - next + 1.0));
            var chosen = new SortedSet<int>();
            while (chosen.Count < Math.Min(share, next - 1))
            {
                chosen.Add(ends[random.Next(ends.Count)]);
            }

            ends.AddRange(chosen.SelectMany(earlier => new[] { earlier, next }));
        }

        return Wire([.. ends.Chunk(2).Select(link => ($"s{link[0]}", $"s{link[1]}"))], capacityMbps, WideAreaMs);
    }

    /// <summary>The edge switches of a network whose sites are all named as <see cref="FatTree"/> names them, or else every site.</summary>
    internal static ImmutableArray<Site> SitesWithHosts(Network network)
    {
        var layers = Array.ConvertAll(
            [Edge, Aggregation, Core], layer => network.Sites.RemoveAll(site => !site.Name.StartsWith(layer, StringComparison.Ordinal)));
        return layers.All(layer => !layer.IsEmpty) && layers.Sum(layer => layer.Length) == network.Sites.Length ? layers[0] : network.Sites;
    }

    // The reader hands out datapath ids, ports and prefixes, so they are those of a file that leaves them out.
    private static Network Wire((string From, string To)[] cables, double capacityMbps, double latencyMs)
    {
        var file = new
        {
            sites = cables.SelectMany(cable => new[] { cable.From, cable.To }).Distinct().Select(name => new { name }),
            links = cables.Select(cable => new { from = cable.From, to = cable.To, capacity = capacityMbps, latency = latencyMs }),
        };
        return NetworkFile.Parse(JsonSerializer.Serialize(file), "generate").Network;
    }
}
