using SwanOrleans.Broker;

namespace SwanOrleans.Emulation.Hosts;

/// <summary>A host that asks through the real grant client, and sends all that it is granted.</summary>
internal sealed class EmulatedHost
{
    private readonly TaskCompletionSource _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="traffic">Null for one that only tells its demand to a controller in shadow mode.</param>
    public EmulatedHost(string site, IGrantTransport transport, HostTraffic? traffic, TimeProvider time)
    {
        Client = new GrantClient(transport, site, time) { AcceptsShadow = traffic is null };
        Client.SetSending([]);
        Client.Granted += held =>
        {
            traffic?.Obey(held.Grant, time.GetUtcNow() + held.Remaining);
            Client.SetSending(held.Grant.Grants);
            _answered.TrySetResult();
        };
        Client.Failed += _ => _answered.TrySetResult();
    }

    public GrantClient Client { get; }

    /// <summary>Completes when its first request has been answered, or has failed.</summary>
    public Task Answered => _answered.Task;
}
