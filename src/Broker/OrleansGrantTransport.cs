using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>Reaches the broker through an Orleans client that is connected to the cluster.</summary>
/// <param name="token">A token for the service's hosts, or null for a server that asks for none.</param>
public sealed class OrleansGrantTransport(IClusterClient client, string service, string host, string? token = null) : IGrantTransport
{
    private readonly string _key = CompoundKey.Join(service, host);

    public async Task<Grant> AskAsync(GrantRequest request, CancellationToken cancellationToken)
    {
        if (token is not null)
        {
            RequestContext.Set(CallToken.Entry, token);
        }

        // Not in the constructor: a client finds no grain until it has connected, and a host builds its services before that.
        return await client.GetGrain<IHostShimGrain>(_key).Ask(request).WaitAsync(cancellationToken).ConfigureAwait(false);
    }
}
