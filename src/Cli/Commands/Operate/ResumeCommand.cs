using System.CommandLine;
using SwanOrleans.Cli.Remote;

namespace SwanOrleans.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(Terminal terminal) =>
        new RemoteCommands(terminal).Top(new("resume", "Let a paused controller go on."), async session =>
        {
            await session.Api.SendAsync(HttpMethod.Delete, "pause");
            session.Report(new { paused = false }, "The controller is not paused any more.");
        });
}
