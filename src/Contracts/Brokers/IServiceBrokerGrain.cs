namespace SwanOrleans.Contracts;

/// <summary>One service at one source site. Its key is <see cref="BrokerId.Key"/>.</summary>
[Alias("swan.broker")]
public interface IServiceBrokerGrain : IGrainWithStringKey
{
    [Alias("grant")]
    Task<BrokerGrant> Grant(string host, GrantRequest request);

    /// <summary>Tells demand and what may be in use. No command older than this one takes effect afterwards.</summary>
    [Alias("report")]
    Task<BrokerReport> Report(CommandStamp stamp);

    /// <summary>The same for a top-up. That plans nothing anew, so what it hears may still call for a round.</summary>
    [Alias("report-for-top-up")]
    Task<BrokerReport> ReportForTopUp(CommandStamp stamp);

    /// <summary>Replaces the allocation. It may be repeated with the same stamp.</summary>
    /// <returns>
    /// Those of the <paramref name="awaited"/> lanes whose unexpired grants fit it, as soon as there is one. None if there is still
    /// none after <paramref name="wait"/>, or if a later command has come.
    /// </returns>
    [Alias("allocate")]
    Task<ImmutableArray<LaneId>> Allocate(
        CommandStamp stamp, ImmutableArray<LaneRate> rates, ImmutableArray<LaneId> awaited, TimeSpan wait);
}
