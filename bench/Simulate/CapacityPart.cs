using System.CommandLine;
using System.Text.Json.Nodes;
using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Simulate;

/// <summary>Times <c>swan simulate</c> in fresh processes, and lists what each method admits.</summary>
internal static class CapacityPart
{
    private static readonly string[] Methods = ["intervalOptimal", "swan", "swanWithoutRateControl", "mplsTe", "ecmp"];

    public static Command Create()
    {
        var command = new Command("simulate", "How long the study of capacity takes, and what it finds on three networks.");
        command.SetAction(async (_, cancellationToken) =>
        {
            string[] abilene = [SharedFolder.Require("data/abilene/network.yaml"), SharedFolder.Require("data/abilene/traffic.csv")];
            (string Name, string[] Arguments)[] cases =
            [
                ("Abilene, measured day", abilene),
                ("the same, `--run-out 1h`", [.. abilene, "--run-out", "1h"]),
                ("B4, gravity", [SharedFolder.Require("data/node-link/B4.json")]),
                ("Geant2012, gravity", [SharedFolder.Require("data/zoo/graphml/Geant2012.graphml")]),
            ];
            using var workspace = new Workspace();
            var table = MarkdownTable.Start("Admissible traffic, as a part of the optimum", ["case", "optimal scale", .. Methods, "time"]);
            foreach (var (name, arguments) in cases)
            {
                var path = workspace.NewPath("report.json");
                var swan = MeasuredProcess.Swan(["simulate", .. arguments, "--mix", "15/25/60", "--json"]);
                var run = await (swan with { OutputPath = path }).RunAsync(cancellationToken);
                var methods = JsonNode.Parse(await File.ReadAllTextAsync(path, cancellationToken))!["methods"]!;
                var shares = Methods.Select(method => Figures.Percent((double)methods[method]!["shareOfOptimum"]!));
                table.Add([name, $"{(double)methods["optimal"]!["admissibleScale"]!:G4}", .. shares, Figures.Time(run.Seconds)]);
            }
        });
        return command;
    }
}
