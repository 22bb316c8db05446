using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>How long a request waits for a grain that may be on a lost silo, before it is refused so that the host tries again.</summary>
public static class GrantTimes
{
    public static readonly TimeSpan Broker = TimeSpan.FromSeconds(1);

    /// <summary>The grant goes out without them after this.</summary>
    public static readonly TimeSpan NormalRates = TimeSpan.FromMilliseconds(500);

    /// <summary>Beyond the time that the request itself asks to wait.</summary>
    public static readonly TimeSpan Shim = TimeSpan.FromSeconds(1.25);

    /// <summary>How long the request may be held open.</summary>
    public static TimeSpan WaitOf(GrantRequest request, TimeSpan lifetime) =>
        request.WaitSeconds > 0 ? TimeSpan.FromSeconds(Math.Min(request.WaitSeconds, lifetime.TotalSeconds / 3)) : TimeSpan.Zero;
}
