namespace SwanOrleans.Grains.Hosts;

/// <summary>How long a request waits for a grain that may be on a lost silo. The host is better served by a refusal and another try.</summary>
public static class GrantTimes
{
    public static readonly TimeSpan Broker = TimeSpan.FromSeconds(1);

    /// <summary>Beyond the time that the request itself asks to wait.</summary>
    public static readonly TimeSpan Shim = TimeSpan.FromSeconds(1.25);
}
