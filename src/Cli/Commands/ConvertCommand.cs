using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("network") { Description = "A network file." };
        var command = new Command("convert", "Write a network as JSON, with every default spelled out.") { file };
        command.SetAction(parsed => terminal.Out.WriteLine(NetworkFile.ToJson(terminal.LoadNetwork(parsed.GetRequiredValue(file)))));
        return command;
    }
}
