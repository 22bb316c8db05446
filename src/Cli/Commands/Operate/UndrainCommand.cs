using System.CommandLine;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Commands;

internal static class UndrainCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("link-or-switch") { Description = DrainCommand.NameHelp };
        return new RemoteCommands(terminal).Top(new("undrain", "Put a drained link or switch back in service.") { name }, async session =>
        {
            var drain = DrainCommand.Named(session.Parsed.GetRequiredValue(name));
            await session.Api.SendAsync(HttpMethod.Delete, ApiClient.Route(drain));
            var kind = Wording.Word(drain.Kind);
            session.Report(new { kind, drain.Name }, $"The {kind} {Printable.Quote(drain.Name)} is not drained any more.");
        });
    }
}
