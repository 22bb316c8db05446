using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Agent;

/// <summary>What an agent needs of the controller.</summary>
public interface IAgentController
{
    /// <exception cref="RefusedException">The service is unknown, there is no network, or the token is not good for it.</exception>
    Task<ServiceSites> ReadSitesAsync(string service, CancellationToken cancellationToken);

    IGrantTransport GrantsOf(string service);
}
