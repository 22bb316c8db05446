using System.CommandLine;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Contracts;

namespace SwanOrleans.Cli.Commands;

internal static class PauseCommand
{
    public static Command Create(Terminal terminal)
    {
        var reason = new Option<string?>("--reason") { Description = "Why, for others to see in the status.", HelpName = "TEXT" };
        var command = new Command("pause", "Let a running update finish, then change no switch or allocation. Traffic goes on.") { reason };
        return new RemoteCommands(terminal).Top(command, async session =>
        {
            var answer = await session.Api.SendJsonAsync(HttpMethod.Put, "pause", new { reason = session.Parsed.GetValue(reason) });
            session.Report(answer.Json, $"The controller is paused, {Wording.Of(answer.As<Pause>())}.");
        });
    }
}
