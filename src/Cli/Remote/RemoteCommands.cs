using System.CommandLine;
using System.Net;
using System.Text.Json;
using SwanOrleans.Cli.Input;

namespace SwanOrleans.Cli.Remote;

/// <summary>Makes a command that talks to a running cluster, and its subcommands. They share its options for the connection.</summary>
internal sealed class RemoteCommands(Terminal terminal)
{
    private readonly ConnectionOptions _connection = new();
    private readonly Option<bool> _json = SharedOptions.Json();

    /// <param name="run">It has succeeded if it returns.</param>
    public Command Top(Command command, Func<Session, Task> run)
    {
        foreach (var option in _connection.All.Append(_json))
        {
            option.Recursive = true;
            command.Add(option);
        }

        return Sub(command, run);
    }

    /// <inheritdoc cref="Top"/>
    public Command Sub(Command command, Func<Session, Task> run)
    {
        command.SetAction((parsed, cancellation) => RunAsync(parsed, run, cancellation));
        return command;
    }

    private async Task<int> RunAsync(ParseResult parsed, Func<Session, Task> run, CancellationToken cancellation)
    {
        var server = _connection.Read(parsed, terminal.Variable);
        using var api = new ApiClient(server, cancellation);
        try
        {
            await run(new Session(terminal, parsed, api, parsed.GetValue(_json), cancellation));
            return ExitCode.Success;
        }
        catch (ApiException failure)
        {
            failure.Faults.ToList().ForEach(terminal.Fail);
            return failure.Status == HttpStatusCode.PreconditionFailed ? ExitCode.No : ExitCode.BadInput;
        }
        catch (TimeoutException failure)
        {
            terminal.Fail(failure.Message);
            return ExitCode.No;
        }
        catch (JsonException)
        {
            terminal.Fail($"{server.Name} did not answer as a silo of this release does; check the address");
            return ExitCode.BadInput;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Fail("interrupted; a change that was already sent stands");
            return ExitCode.No;
        }
    }
}
