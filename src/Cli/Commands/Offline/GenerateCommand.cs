using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Cli.Commands;

internal sealed class GenerateCommand(Terminal terminal)
{
    private readonly Option<bool> _json = new("--json") { Description = "Write JSON. [default: YAML, unless --output ends in .json]" };
    private readonly Option<string?> _output = SharedOptions.Output();
    private readonly Option<int> _seed = SharedOptions.Whole("--seed", "The same seed gives the same file.").WithDefault(1);
    private readonly Option<double> _capacity =
        SharedOptions.Rate("--capacity", "Of every link, in each direction.").WithDefault(Topologies.UsualMbps);

    public static Command Create(Terminal terminal)
    {
        var generate = new GenerateCommand(terminal);
        return new("generate", "Make up a network, or days of traffic for one.")
        {
            generate.FatTree(), generate.ScaleFree(), generate.Traffic(),
        };
    }

    private Command FatTree()
    {
        var pods = SharedOptions.Count("--pods", $"An even number, up to {Topologies.MostPods}.").WithDefault(8);
        var command = new Command("fat-tree", "A datacentre's fat-tree, without its hosts.") { pods, _capacity, _output, _json };
        command.SetAction(parsed => WriteNetwork(parsed, () => Topologies.FatTree(parsed.GetValue(pods), parsed.GetValue(_capacity))));
        return command;
    }

    private Command ScaleFree()
    {
        var switches = SharedOptions.Count("--switches", $"From 2 to {Topologies.MostSwitches}.").WithDefault(100);
        var links = SharedOptions.Count("--links", "How many links, each running both ways. [default: 2.93 a switch]");
        var command = new Command("scale-free", "A random network in which a few switches have most of the links.")
        {
            switches, links, _capacity, _seed, _output, _json,
        };
        command.SetAction(parsed => WriteNetwork(parsed, () => Topologies.ScaleFree(
            parsed.GetValue(switches), parsed.GetValue(_seed), parsed.GetOptional(links), parsed.GetValue(_capacity))));
        return command;
    }

    private Command Traffic()
    {
        var (usual, defaults) = (new GeneratedTraffic(), new LinkOptions());
        var network = new Argument<string>("network") { Description = "A network, in any format that is read." };
        var intervals = SharedOptions.Count("--intervals", "How many, five minutes apart.").WithDefault(usual.Intervals);
        var pairs = SharedOptions.Count("--pairs", "The most pairs of sites. Of more, some are drawn.").WithDefault(usual.MostPairs);
        var load = SharedOptions.Number(
            "--load",
            "The part of all capacity that a day's mean traffic would take by the fewest hops.",
            "a number above 0 and up to 100, such as 0.3",
            value => value is > 0 and <= 100).WithDefault(usual.Load);
        var command = new Command("traffic", "A series of gravity demands with a daily wave and noise, as CSV.")
        {
            network, intervals, load, pairs, _seed, _output,
        };
        defaults.AddTo(command);
        command.SetAction(parsed => Write(parsed, [parsed.GetRequiredValue(network)], () =>
        {
            var traffic = new GeneratedTraffic
            {
                Seed = parsed.GetValue(_seed),
                Intervals = parsed.GetValue(intervals),
                Load = parsed.GetValue(load),
                MostPairs = parsed.GetValue(pairs),
            };
            var series = traffic.For(terminal.LoadNetwork(parsed.GetRequiredValue(network), defaults.Read(parsed)).Network);
            using var csv = new StringWriter { NewLine = "\n" };
            DemandsWriter.Write(series, csv, classless: true);
            return csv.ToString();
        }));
        return command;
    }

    private int WriteNetwork(ParseResult parsed, Func<Network> make)
    {
        var isJson = parsed.GetValue(_json) || parsed.GetValue(_output)?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true;
        return Write(parsed, [], () => isJson ? NetworkFile.ToJson(make()) + "\n" : NetworkFile.ToYaml(make()));
    }

    private int Write(ParseResult parsed, string[] inputs, Func<string> make)
    {
        try
        {
            terminal.WriteOrPrint(parsed.GetValue(_output), make(), inputs);
            return ExitCode.Success;
        }
        catch (ScenarioException unfit)
        {
            throw new InputException(parsed.CommandResult.Command.Name, null, unfit.Message);
        }
    }
}
