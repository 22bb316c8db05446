using Orleans.Concurrency;

namespace SwanOrleans.Contracts;

/// <summary>One host of one service. Its key is <see cref="CompoundKey"/> of the service and the host.</summary>
[Alias("swan.host")]
public interface IHostShimGrain : IGrainWithStringKey
{
    /// <summary>States the host's demand and gives its grant. A host has one request open at a time.</summary>
    /// <exception cref="RefusedException">The service is unknown or the request is wrong.</exception>
    [Alias("ask")]
    Task<Grant> Ask(GrantRequest request);

    /// <summary>The broker has another grant for the host, so an open request should end.</summary>
    [Alias("wake"), OneWay]
    Task Wake();
}
