using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>One host's way to its service's broker.</summary>
public interface IGrantTransport
{
    /// <exception cref="RefusedException">The service is unknown or the request is wrong.</exception>
    Task<Grant> AskAsync(GrantRequest request, CancellationToken cancellationToken);
}
