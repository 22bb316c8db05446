using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using SwanOrleans.Grains.Events;

namespace SwanOrleans.Grains.Tests.Support;

/// <summary>An event log of a test's own.</summary>
internal sealed class HeardEvents : IDisposable
{
    private readonly EventLog _log;
    private readonly EventThrottle _throttle;

    public HeardEvents(TimeProvider time, bool isShadow = false)
    {
        _log = new(new FlakyStorage(), time, NullLogger<EventLog>.Instance);
        _throttle = new(_log, time, NullLogger<EventThrottle>.Instance);
        Events = new(_throttle, Options.Create(new ControlOptions { IsShadow = isShadow }));
    }

    public NetworkEvents Events { get; }

    /// <summary>Oldest first.</summary>
    public async Task<List<NetworkEvent>> ReadAsync() => [.. (await _log.ReadAsync()).Reverse()];

    /// <summary>Each as its kind and the name of its subject.</summary>
    public async Task<List<string>> ListAsync() =>
        (await ReadAsync()).ConvertAll(heard => string.Join(' ', heard.Subjects.Values.Prepend(heard.Kind)));

    public void Dispose() => _throttle.Dispose();
}
