using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>
/// The brokers that a round must ask. A broker is written down before it is first given a rate, so one that is not on the
/// roster has granted nothing, and can start at once with empty books.
/// </summary>
internal sealed class BrokerRoster(IEnumerable<BrokerId> stored, Func<ImmutableArray<BrokerId>, Task> store)
{
    private readonly HashSet<BrokerId> _members = [.. stored];
    private readonly HashSet<BrokerId> _callers = [];
    private bool _isStored = true;

    public bool Contains(BrokerId broker) => _members.Contains(broker);

    /// <summary>Has the next round ask a broker that has spoken up.</summary>
    public void Hear(BrokerId broker) => _callers.Add(broker);

    public List<BrokerId> BrokersToAsk() => [.. _members.Union(_callers)];

    public Task AddAsync(IEnumerable<BrokerId> brokers) => KeepAsync([], _members.Union(brokers).ToHashSet());

    /// <summary>Of the brokers that were asked, keeps those that reported a lane. The others hold no allocation and no grant.</summary>
    public async Task KeepAsync(IEnumerable<BrokerId> asked, IReadOnlySet<BrokerId> active)
    {
        // Not before now: a broker that has reported does not speak up again, even if the round that asked it was cut short.
        _callers.ExceptWith(asked);
        _isStored &= _members.SetEquals(active);
        if (!_isStored)
        {
            _members.UnionWith(active);
            await store([.. active]);
            _members.IntersectWith(active);
            _isStored = true;
        }
    }
}
