using System.CommandLine;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Commands;

internal sealed partial class ServeCommand
{
    private readonly Settings _settings = new(Environment.GetEnvironmentVariable);
    private readonly ServeOptions _server = new();
    private readonly SecurityFlags _security = new(Environment.GetEnvironmentVariable);
    private readonly Option<string> _logFormat = SharedOptions.Choice("--log-format", "An event a line. [default: text]", ["text", "json"]);
    private readonly Option<string> _logLevel =
        SharedOptions.Choice("--log-level", "The least that is logged. [default: information]", ["information", "warning", "error"]);

    public static Command Create(Terminal terminal)
    {
        var serve = new ServeCommand();
        var command = new Command("serve", "Run one silo. Each option is also a variable, such as SWAN_SILO_PORT, and a key of --config.");
        Option[] options = [serve._settings.File, .. serve._server.All, .. serve._security.All, serve._logFormat, serve._logLevel];
        foreach (var option in options)
        {
            command.Add(option);
        }

        command.SetAction((parsed, stopping) =>
            ServerRun.GuardAsync(terminal, () => serve.RunAsync(terminal, serve._settings.Complete(parsed), stopping), stopping));
        return command;
    }

    [LoggerMessage(1, LogLevel.Information, "Silo {Name} serves HTTP at {Urls} and OpenFlow at {OpenFlow}, and stores in {Place}.")]
    private static partial void LogServing(ILogger logger, string name, IEnumerable<string> urls, IPEndPoint openFlow, string place);

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, CancellationToken stopping)
    {
        var options = _security.Apply(_server.Read(parsed), parsed);
        var least = Enum.Parse<LogLevel>(parsed.GetValue(_logLevel) ?? "information", ignoreCase: true);
        using var logs = new LineLogs(terminal.Error, options.Name, parsed.GetValue(_logFormat) == "json", least);
        await using var server = await SwanServer.StartAsync(options, services => services.AddSingleton<ILoggerProvider>(logs), stopping);
        var (logger, place) = (logs.CreateLogger(typeof(ServeCommand).FullName!), options.DataFolder ?? "Azure Storage");
        LogServing(logger, options.Name, server.Urls, server.OpenFlowAddress, place);
        await Task.Delay(Timeout.InfiniteTimeSpan, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitCode.Success;
    }
}
