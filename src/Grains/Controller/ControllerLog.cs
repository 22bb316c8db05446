using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

internal static partial class ControllerLog
{
    /// <summary>A failure that was foreseen is told in its own words. Any other is a defect, and brings its stack.</summary>
    public static void RoundFailed(this ILogger logger, Exception failure, TimeSpan retry)
    {
        if (failure is RoundFailedException or RefusedException or OrleansException or TimeoutException)
        {
            logger.RoundStopped(failure.Message, retry.TotalSeconds);
        }
        else
        {
            logger.RoundCrashed(failure, retry.TotalSeconds);
        }
    }

    [LoggerMessage(100, LogLevel.Information, "The round was interrupted.")]
    public static partial void RoundInterrupted(this ILogger logger);

    [LoggerMessage(101, LogLevel.Warning, "Switch {Switch} is out of reach. Its traffic stays as it is.")]
    public static partial void SwitchOutOfReach(this ILogger logger, string @switch);

    [LoggerMessage(104, LogLevel.Information, "Silo {Silo} is the controller, in epoch {Epoch}.")]
    public static partial void TookOffice(this ILogger logger, string silo, long epoch);

    [LoggerMessage(105, LogLevel.Information, "Silo {Silo} is no longer the controller.")]
    public static partial void LeftOffice(this ILogger logger, string silo);

    [LoggerMessage(106, LogLevel.Warning, "This silo has the lease, and cannot take over until it can read and write storage.")]
    public static partial void CannotTakeOffice(this ILogger logger, Exception failure);

    [LoggerMessage(EventId = 110, Message = "Link {Link} is {State}.")]
    public static partial void LinkChanged(this ILogger logger, LogLevel level, string link, string state);

    [LoggerMessage(111, LogLevel.Warning, "Link {Link} keeps failing. It is damped for {Seconds} s, and longer if it fails again.")]
    public static partial void LinkDamped(this ILogger logger, string link, double seconds);

    [LoggerMessage(112, LogLevel.Information, "Link {Link} has stayed up, and is damped no longer.")]
    public static partial void LinkReleased(this ILogger logger, string link);

    [LoggerMessage(113, LogLevel.Warning, "The drain of {Kind} {Name} waits. {Reason}")]
    public static partial void DrainWaits(this ILogger logger, string kind, string name, string reason);

    [LoggerMessage(114, LogLevel.Information, "The {Kind} {Name} is drained.")]
    public static partial void Drained(this ILogger logger, string kind, string name);

    [LoggerMessage(120, LogLevel.Information, "A top-up stopped in a safe state, and a round follows. {Reason}")]
    public static partial void TopUpFailed(this ILogger logger, string reason);

    [LoggerMessage(121, LogLevel.Warning, "The history of interactive traffic was not stored ({Reason}). The next period tries again.")]
    public static partial void ForecastNotStored(this ILogger logger, string reason);

    [LoggerMessage(122, LogLevel.Warning, "{Count} rules, such as {Flow}, get no meter or burst route: a switch is full or out of reach.")]
    public static partial void ExcessLeftOut(this ILogger logger, int count, FlowKey flow);

    [LoggerMessage(123, LogLevel.Warning, "Switch {Switch} did not take a meter or a burst route. {Reason}")]
    public static partial void ExcessRefused(this ILogger logger, string @switch, string? reason);

    [LoggerMessage(102, LogLevel.Warning, "The round stopped in a safe state, and the next starts in {Seconds} s. {Reason}")]
    private static partial void RoundStopped(this ILogger logger, string reason, double seconds);

    [LoggerMessage(103, LogLevel.Error, "The round failed in a safe state, and the next starts in {Seconds} s.")]
    private static partial void RoundCrashed(this ILogger logger, Exception failure, double seconds);
}
