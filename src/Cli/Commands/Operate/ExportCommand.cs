using System.CommandLine;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var output =
            new Option<string?>("--output", "-o") { Description = "Write this file, as JSON if it ends in .json.", HelpName = "FILE" };
        var command = new Command("export", "Write the network, services, policy, drains and pause as one YAML file.") { output };
        return new RemoteCommands(terminal).Top(command, session => RunAsync(session, session.Parsed.GetValue(output)));
    }

    private static async Task RunAsync(Session session, string? path)
    {
        var answer = await session.Api.GetAsync("intent");
        _ = answer.As<Intent>();
        var isJson = session.IsJson || path?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true;
        var text = isJson ? $"{answer.Text}\n" : DocumentFields.ToYaml(answer.Text);
        if (path is null)
        {
            session.Terminal.Out.Write(text);
        }
        else
        {
            OutputFile.Write(path, text);
        }
    }

    /// <summary>Enough of it to be sure that no good backup is replaced by some other server's page.</summary>
    private sealed record Intent(int Format);
}
