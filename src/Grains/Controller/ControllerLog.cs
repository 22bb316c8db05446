using Microsoft.Extensions.Logging;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

internal static partial class ControllerLog
{
    [LoggerMessage(100, LogLevel.Information, "The round was interrupted.")]
    public static partial void RoundInterrupted(this ILogger logger);

    [LoggerMessage(105, LogLevel.Information, "Silo {Silo} is no longer the controller.")]
    public static partial void LeftOffice(this ILogger logger, string silo);

    [LoggerMessage(106, LogLevel.Warning, "This silo has the lease, and cannot take over until it can read and write storage.")]
    public static partial void CannotTakeOffice(this ILogger logger, Exception failure);

    [LoggerMessage(120, LogLevel.Information, "A top-up stopped in a safe state, and a round follows. {Reason}")]
    public static partial void TopUpFailed(this ILogger logger, string reason);

    [LoggerMessage(121, LogLevel.Warning, "The history of interactive traffic was not stored ({Reason}). The next period tries again.")]
    public static partial void ForecastNotStored(this ILogger logger, string reason);

    [LoggerMessage(122, LogLevel.Warning, "{Count} rules, such as {Flow}, get no meter or burst route: a switch is full or out of reach.")]
    public static partial void ExcessLeftOut(this ILogger logger, int count, FlowKey flow);

    [LoggerMessage(123, LogLevel.Warning, "Switch {Switch} did not take a meter or a burst route. {Reason}")]
    public static partial void ExcessRefused(this ILogger logger, string @switch, string? reason);

    [LoggerMessage(102, LogLevel.Warning, "The round stopped in a safe state, and the next starts in {Seconds} s. {Reason}")]
    public static partial void RoundStopped(this ILogger logger, string reason, double seconds);

    [LoggerMessage(103, LogLevel.Error, "The round failed in a safe state, and the next starts in {Seconds} s.")]
    public static partial void RoundCrashed(this ILogger logger, Exception failure, double seconds);
}
