using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>Reaches the broker through an Orleans client that is connected to the cluster.</summary>
public sealed class OrleansGrantTransport(IClusterClient client, string service, string host) : IGrantTransport
{
    private readonly IHostShimGrain _shim = client.GetGrain<IHostShimGrain>(CompoundKey.Join(service, host));

    public Task<Grant> AskAsync(GrantRequest request, CancellationToken cancellationToken) =>
        _shim.Ask(request).WaitAsync(cancellationToken);
}
