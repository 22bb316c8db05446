namespace SwanOrleans.Contracts;

/// <summary>One service at one source site. Its key is <see cref="BrokerId.Key"/>.</summary>
[Alias("swan.broker")]
public interface IServiceBrokerGrain : IGrainWithStringKey
{
    [Alias("grant")]
    Task<Grant> Grant(string host, GrantRequest request);

    /// <summary>Tells demand and what may be in use. No command older than this one takes effect afterwards.</summary>
    [Alias("report")]
    Task<BrokerReport> Report(CommandStamp stamp);

    /// <summary>Replaces the allocation. It may be repeated with the same stamp.</summary>
    /// <returns>
    /// True once the hosts' unexpired grants fit the allocation; false if they still do not after <paramref name="wait"/>.
    /// </returns>
    [Alias("allocate")]
    Task<bool> Allocate(CommandStamp stamp, ImmutableArray<LaneRate> rates, TimeSpan wait);
}
