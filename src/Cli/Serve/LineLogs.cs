using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using SwanOrleans.Formats;
using SwanOrleans.Silo.Telemetry;

namespace SwanOrleans.Cli.Serve;

/// <summary>A silo's log, an event a line. A reader that falls behind loses lines, and holds up neither a grant nor the lease.</summary>
internal sealed class LineLogs : ILoggerProvider
{
    private const int MostWaiting = 10_000;

    /// <summary>Orleans' own events are numbered from here, also those that it logs in the name of one of our classes.</summary>
    private const int FirstOrleansEvent = 100_000;

    /// <summary>Orleans recommends the server's collector at every start, whatever the machine.</summary>
    private const int CollectorAdvice = 100_405;

    private readonly Channel<string> _lines = Channel.CreateBounded<string>(MostWaiting);
    private readonly (string Silo, bool IsJson, LogLevel Least) _format;
    private readonly Task _writing;

    /// <param name="least">For the product's own events. Libraries are heard from warnings up.</param>
    public LineLogs(TextWriter output, string silo, bool isJson, LogLevel least)
    {
        _format = (silo, isJson, least);
        _writing = Task.Run(async () =>
        {
            await foreach (var line in _lines.Reader.ReadAllAsync())
            {
                output.WriteLine(line);
            }
        });
    }

    public ILogger CreateLogger(string categoryName) => new Logger(
        this,
        categoryName,
        categoryName == TelemetrySetup.RetryCategory ? LogLevel.None
        : _format.Least != LogLevel.Information || categoryName.StartsWith(nameof(SwanOrleans), StringComparison.Ordinal) ? _format.Least
        : LogLevel.Warning);

    public void Dispose()
    {
        _lines.Writer.TryComplete();
        _writing.Wait(TimeSpan.FromSeconds(1));
    }

    /// <summary>The values in the message, by name. Whatever is not a number or a truth value is text.</summary>
    private static JsonObject FieldsOf(object? state)
    {
        JsonObject fields = [];
        foreach (var (name, value) in state as IEnumerable<KeyValuePair<string, object?>> ?? [])
        {
            fields[JsonNamingPolicy.CamelCase.ConvertName(name)] = value switch
            {
                null => null,
                bool truth => truth,
                int or long or uint => Convert.ToInt64(value, CultureInfo.InvariantCulture),
                double number when double.IsFinite(number) => number,
                IEnumerable<string> texts => new JsonArray([.. texts.Select(text => (JsonNode)text)]),
                _ => (JsonNode?)Convert.ToString(value, CultureInfo.InvariantCulture),
            };
        }

        fields.Remove("{OriginalFormat}");
        return fields;
    }

    private void Write(LogLevel logLevel, string category, int id, string message, object? state, Exception? exception)
    {
        var (time, level) = ($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ}", logLevel.ToString().ToLowerInvariant());
        var cause = logLevel >= LogLevel.Error ? exception?.ToString() : exception?.Message;
        _lines.Writer.TryWrite(_format.IsJson
            ? new JsonObject
            {
                ["time"] = time,
                ["level"] = level,
                ["silo"] = _format.Silo,
                ["category"] = category,
                ["event"] = id,
                ["message"] = message,
                ["fields"] = FieldsOf(state),
                ["traceId"] = Activity.Current is { IsStopped: false } round ? round.TraceId.ToHexString() : null,
                ["exception"] = cause,
            }.ToJsonString()
            : Printable.Escape($"{time} {level} {category[(category.LastIndexOf('.') + 1)..]}[{id}] {message} {cause}".TrimEnd()));
    }

    private sealed class Logger(LineLogs logs, string category, LogLevel least) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel) && eventId.Id != CollectorAdvice && (logLevel >= LogLevel.Warning || eventId.Id < FirstOrleansEvent))
            {
                logs.Write(logLevel, category, eventId.Id, formatter(state, exception), state, exception);
            }
        }
    }
}
