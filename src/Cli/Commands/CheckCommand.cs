using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("network") { Description = "Network files, in YAML or JSON.", Arity = ArgumentArity.OneOrMore };
        var json = SharedOptions.Json();
        var command = new Command("check", "Read network files and list everything that is wrong with them.") { files, json };
        command.SetAction(parsed => Run(terminal, parsed.GetRequiredValue(files), parsed.GetValue(json)));
        return command;
    }

    private static int Run(Terminal terminal, string[] files, bool json)
    {
        var rows = new List<string[]>();
        var exitCode = ExitCode.Success;
        foreach (var file in files)
        {
            try
            {
                var (network, warnings) = NetworkFile.Parse(InputText.Read(file), file);
                terminal.WarnAll(warnings);
                var (sites, links) = (network.Sites.Length, network.Wires.Length);
                var capacity = Units.FormatRate(network.Wires.Sum(wire => wire.CapacityMbps));
                rows.Add([file, $"{sites}", $"{network.Switches.Count()}", $"{links}", capacity, $"{warnings.Length}"]);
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
            terminal.WriteTable(["File", ">Sites", ">Switches", ">Directed links", ">Capacity", ">Warnings"], rows);
        }

        return exitCode;
    }
}
