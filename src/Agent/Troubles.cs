using System.Collections.Concurrent;

namespace SwanOrleans.Agent;

/// <summary>Warns when something starts to go wrong, and not again until it has been well in between.</summary>
internal sealed class Troubles(Action<string> warn)
{
    private readonly ConcurrentDictionary<object, bool> _ongoing = [];

    public void Report(object subject, string message)
    {
        if (_ongoing.TryAdd(subject, true))
        {
            warn(message);
        }
    }

    public void Clear(object subject) => _ongoing.TryRemove(subject, out _);
}
