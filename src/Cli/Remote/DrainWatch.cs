using System.Net;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Remote;

internal static class DrainWatch
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    /// <summary>Waits until no traffic is left, through any takeover, and says meanwhile why the drain is stuck.</summary>
    /// <exception cref="TimeoutException">It is not drained in time.</exception>
    public static async Task<DrainStatus> WaitAsync(Session session, Drain drain, TimeSpan patience, TimeProvider time)
    {
        var started = time.GetTimestamp();
        for (string? told = null; ; await Task.Delay(Period, time, session.Cancellation))
        {
            var drains = (await session.Api.TryGetAsync("drains", HttpStatusCode.ServiceUnavailable))?.As<DrainStatus[]>();
            var status = drains?.FirstOrDefault(one => (one.Kind, one.Name) == (drain.Kind, drain.Name));
            if (status is { State: WireState.Drained })
            {
                return status;
            }

            if (status?.Reason is { } reason && reason != told)
            {
                session.Terminal.Warn(told = reason);
            }

            if (time.GetElapsedTime(started) >= patience)
            {
                throw new TimeoutException($"{Printable.Quote(drain.Name)} is not drained yet; 'swan drain' shows how far it has got");
            }
        }
    }
}
