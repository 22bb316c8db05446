using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = SharedOptions.Output();
        var command = new Command("export", "Write the network, services, policy, drains and pause as one file, YAML or .json.") { output };
        return new RemoteCommands(terminal).Top(command, session => RunAsync(session, session.Parsed.GetValue(output)));
    }

    private static async Task RunAsync(Session session, string? path)
    {
        var answer = await session.Api.GetAsync("intent");
        _ = answer.As<Intent>();
        var isJson = session.IsJson || path?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true;
        session.Terminal.WriteOrPrint(path, isJson ? $"{answer.Text}\n" : DocumentFields.ToYaml(answer.Text));
    }

    /// <summary>Enough of it to be sure that no good backup is replaced by some other server's page.</summary>
    private sealed record Intent(int Format);
}
