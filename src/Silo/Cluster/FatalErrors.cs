using Microsoft.Extensions.Logging;

namespace SwanOrleans.Silo.Cluster;

/// <summary>A silo that has been declared dead must stop at once. Orleans would abort the process and dump its core.</summary>
internal sealed partial class FatalErrors(ILogger<FatalErrors> logger) : IFatalErrorHandler
{
    private const int Evicted = 3;

    /// <summary>Enough for the log to be written.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromMilliseconds(50);

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        LogFatal(exception, context);
        Thread.Sleep(LastWords);
        Environment.Exit(Evicted);
    }

    [LoggerMessage(213, LogLevel.Critical, "This silo is no longer part of the cluster, and exits. Start it again to rejoin. {Reason}")]
    private partial void LogFatal(Exception? failure, string? reason);
}
