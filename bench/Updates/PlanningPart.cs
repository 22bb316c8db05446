using System.CommandLine;
using SwanOrleans.Bench.Allocate;
using SwanOrleans.Bench.Common;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates;

namespace SwanOrleans.Bench.Updates;

/// <summary>How long <c>swan update</c> takes by each method, from the start of its process to its end.</summary>
internal sealed class PlanningPart(Workspace workspace, CancellationToken cancellationToken)
{
    private const double Drift = 0.5;

    private static readonly (string Name, string Mix, bool HasWholeFlows)[] Traffic =
    [
        ("background", "0/0/100", false),
        ("elastic", "0/100/0", false),
        ("20/40/40", "20/40/40", false),
        ("elastic, some unsplittable", "0/100/0", true),
    ];

    public static Command Create()
    {
        var chosen = new Option<string>("--case") { Description = "GRAPH:SEED:LOAD.", DefaultValueFactory = _ => "Uninett2010" };
        var command = new Command("planning", "The time that each method takes to plan a large update.") { chosen };
        command.SetAction(async (parsed, cancellationToken) =>
        {
            using var workspace = new Workspace();
            await new PlanningPart(workspace, cancellationToken).RunAsync(GeneratedCase.Parse(parsed.GetRequiredValue(chosen)));
        });
        return command;
    }

    private async Task RunAsync(GeneratedCase generated)
    {
        var files = await generated.WriteAsync(workspace, cancellationToken);
        var (flows, random) = (files.Read().Flows, new Random(generated.Seed));
        var (before, after) = (Demands(flows, () => 1), Demands(flows, () => 1 + (Drift * ((2 * random.NextDouble()) - 1))));
        var table = MarkdownTable.Start(
            $"Planning an update of {generated} on {Figures.Machine}", ["traffic", "flows", .. UpdatePlanner.Methods]);
        foreach (var (name, mix, hasWholeFlows) in Traffic)
        {
            var (from, to) = (await PlanAsync(files.NetworkPath, before, mix), await PlanAsync(files.NetworkPath, after, mix));
            var whole = hasWholeFlows ? OnOneTunnel(from).Intersect(OnOneTunnel(to)).Where((_, i) => i % 2 == 0).ToHashSet() : [];
            string[] paths = [Save(from, whole), Save(to, whole)];
            List<string> cells = [name, $"{to.Flows.Length:N0}"];
            foreach (var method in UpdatePlanner.Methods)
            {
                // Background traffic fills its links, so a bound of 1 would leave no room to move.
                string[] bound = method == "bounded" && mix != "0/100/0" ? ["--max-load", "1.1"] : [];
                var update = MeasuredProcess.Swan(["update", .. paths, "--method", method, "--json", .. bound]);
                cells.Add(Figures.Time((await update.RunAsync(cancellationToken)).Seconds));
            }

            table.Add([.. cells]);
        }

        table.Add(["target", "5,000", .. UpdatePlanner.Methods.Select(method => method == "dynamic" ? "< 2 s" : "< 10 s")]);
    }

    private static IEnumerable<string> OnOneTunnel(Plan plan) =>
        plan.Flows.Where(planned => planned.Tunnels.Count(tunnel => tunnel.RateMbps > 0) <= 1).Select(planned => planned.Flow.Name);

    private string Demands(ImmutableArray<Flow> flows, Func<double> factor)
    {
        var path = workspace.NewPath("demands.csv");
        var rows = flows.Select(flow => $"{flow.Source},{flow.Destination},{flow.DemandMbps * factor():0.000000}");
        File.WriteAllLines(path, rows.Prepend("source,destination,rate"));
        return path;
    }

    private async Task<Plan> PlanAsync(string network, string demands, string mix)
    {
        var path = workspace.NewPath("plan.json");
        var plan = MeasuredProcess.Swan("plan", network, demands, "--mix", mix, "--json") with { OutputPath = path };
        await plan.RunAsync(cancellationToken);
        return AllocateRun.Read(path);
    }

    private string Save(Plan plan, HashSet<string> whole)
    {
        var path = workspace.NewPath("plan.json");
        var flows = plan.Flows.Select(planned =>
            planned with { Flow = planned.Flow with { Splittable = !whole.Contains(planned.Flow.Name) } });
        using var file = File.Create(path);
        PlanFile.Write(plan with { Flows = [.. flows] }, file);
        return path;
    }
}
