using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("network") { Description = "Network files, in any format.", Arity = ArgumentArity.OneOrMore };
        var json = SharedOptions.Json();
        var command = new Command("check", "Read network files and list everything that is wrong with them.") { files, json };
        var links = new LinkOptions();
        links.AddTo(command);
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(files), links.Read(parsed), parsed.GetValue(json)));
        return command;
    }

    private static int Run(Terminal terminal, string[] files, LinkDefaults defaults, bool json)
    {
        var rows = new List<string[]>();
        var exitCode = ExitCode.Success;
        foreach (var file in files)
        {
            try
            {
                var reading = terminal.LoadNetwork(file, defaults);
                var (network, warnings) = reading;
                var (sites, links) = (network.Sites.Length, network.Wires.Length);
                var capacity = Units.FormatRate(network.Wires.Sum(wire => wire.CapacityMbps));
                rows.Add([file, reading.Format, $"{sites}", $"{network.Switches.Count()}", $"{links}", capacity, $"{warnings.Length}"]);
                if (json)
                {
                    terminal.WriteJsonLine(new { file, sites, links, warnings });
                }
            }
            catch (InputException error)
            {
                terminal.Fail(error);
                exitCode = ExitCode.BadInput;
            }
        }

        if (!json && rows is not [])
        {
            terminal.WriteTable(["File", "Format", ">Sites", ">Switches", ">Directed links", ">Capacity", ">Warnings"], rows);
        }

        return exitCode;
    }
}
