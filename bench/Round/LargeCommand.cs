using System.CommandLine;
using System.Text.Json.Nodes;
using SwanOrleans.Bench.Common;
using SwanOrleans.Model;

namespace SwanOrleans.Bench.Round;

/// <summary>The whole of <c>swan up</c> on a network of many sites, drawn from a seed.</summary>
internal static class LargeCommand
{
    private const int Sites = 200;
    private const int Neighbours = 4;
    private const int Flows = 2000;

    public static Command Create()
    {
        var swan = new Option<string>("--swan") { Description = "The program.", DefaultValueFactory = _ => MeasuredProcess.Beside("swan") };
        var command = new Command("large", $"Times the rounds of swan up on {Sites} sites, for two minutes.") { swan };
        command.SetAction(async (parsed, stopping) =>
        {
            using var workspace = new Workspace();
            var random = new Random(1);
            var (network, demands, output) = (workspace.NewPath("network.yaml"), workspace.NewPath("demands.csv"), workspace.NewPath("up"));
            await File.WriteAllLinesAsync(network, Network(random), stopping);
            await File.WriteAllLinesAsync(demands, Demands(random), stopping);

            string[] arguments = ["up", network, demands, "--urls", "http://127.0.0.1:0", "--for", "2m", "--json"];
            var run = await new MeasuredProcess(parsed.GetRequiredValue(swan), arguments) { OutputPath = output }.RunAsync(stopping);
            double[] seconds = [.. File.ReadLines(output).Select(line => (double)JsonNode.Parse(line)!["seconds"]!)];

            Console.WriteLine(Figures.Machine);
            var table = MarkdownTable.Start(
                $"{Sites} sites", "rounds", "the first", "later ones, median", "failed", "switches lost", "peak memory");
            table.Add(
                $"{seconds.Length}",
                seconds is [var first, ..] ? Figures.Time(first) : "",
                seconds is [_, _, ..] ? Figures.Time(Figures.Median(seconds[1..])) : "",
                $"{run.ErrorLines.Count(line => line.Contains("round-failed", StringComparison.Ordinal))}",
                $"{run.ErrorLines.Count(line => line.Contains("switch-lost", StringComparison.Ordinal))}",
                $"{run.PeakBytes / 1e9:0.0} GB");
        });
        return command;
    }

    /// <summary>Points in a square. Each is joined to its nearest few, and to the nearest before it, so that none is cut off.</summary>
    private static IEnumerable<string> Network(Random random)
    {
        var sites = Enumerable.Range(0, Sites).ToArray();
        var points = Array.ConvertAll(sites, _ => (X: random.NextDouble(), Y: random.NextDouble()));
        var links = sites.SelectMany(
            site => Nearest(site, sites).Skip(1).Take(Neighbours).Concat(Nearest(site, sites[..site]).Take(1)),
            (site, other) => (From: Math.Min(site, other), To: Math.Max(site, other)));
        return
        [
            "sites:",
            .. sites.Select(site => $"  - {{name: s{site}}}"),
            "links:",
            .. links.Distinct().Select(link =>
                $"  - {{from: s{link.From}, to: s{link.To}, capacity: 100 Gbps, latency: {1 + (50 * Distance(link.From, link.To)):0.0}}}"),
        ];

        double Distance(int one, int other) => double.Hypot(points[one].X - points[other].X, points[one].Y - points[other].Y);
        IEnumerable<int> Nearest(int site, int[] others) => others.OrderBy(other => Distance(site, other));
    }

    private static IEnumerable<string> Demands(Random random) => Enumerable.Range(0, Flows).Select(_ =>
    {
        var (source, kind) = (random.Next(Sites), TrafficClasses.ByPriority[Math.Min(random.Next(4), 2)]);
        var (destination, mostMbps) = ((source + random.Next(1, Sites)) % Sites, kind == TrafficClass.Interactive ? 800 : 4000);
        return $"s{source},s{destination},{kind.Name()},{random.Next(100, mostMbps)}";
    }).Prepend("source,destination,class,rate");
}
