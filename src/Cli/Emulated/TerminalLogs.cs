using Microsoft.Extensions.Logging;

namespace SwanOrleans.Cli.Emulated;

/// <summary>Shows the product's warnings, and everyone's errors, on standard error.</summary>
internal sealed class TerminalLogs(Terminal terminal) : ILoggerProvider
{
    private volatile bool _isOn;

    /// <summary>
    /// Off while the server starts and stops: a failure to start is reported once, and calls cut short by a stop are no news.
    /// </summary>
    public bool IsOn
    {
        get => _isOn;
        set => _isOn = value;
    }

    public ILogger CreateLogger(string categoryName) =>
        new Logger(
            this, terminal, categoryName.StartsWith(nameof(SwanOrleans), StringComparison.Ordinal) ? LogLevel.Warning : LogLevel.Error);

    public void Dispose()
    {
    }

    private sealed class Logger(TerminalLogs logs, Terminal terminal, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least && logs.IsOn;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                Action<string> write = logLevel == LogLevel.Warning ? terminal.Warn : terminal.Fail;
                write(formatter(state, exception));
                foreach (var line in exception?.ToString().Split(Environment.NewLine) ?? [])
                {
                    write(line);
                }
            }
        }
    }
}
