using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Events;

/// <summary>The cluster's latest events. Any silo adds to the one record, in the background, so adding never waits or fails.</summary>
public sealed class EventLog(
    [FromKeyedServices(StoredRecord.Storage)] IGrainStorage storage, TimeProvider time, ILogger<EventLog> logger)
{
    public const int Capacity = 1000;

    /// <summary>The id of the log's line for an event that is added here.</summary>
    public const int LogId = 600;

    private ImmutableList<NetworkEvent> _unstored = [];

    private SharedRecord<EventRecord> Stored => new(storage, CommonRecords.Events);

    /// <param name="subjects">Those without a name are left out.</param>
    public void Add(string kind, Severity severity, string message, params IEnumerable<(string Key, string? Name)> subjects)
    {
        var named = subjects.Where(subject => subject.Name is not null)
            .ToImmutableSortedDictionary(subject => subject.Key, subject => subject.Name!, StringComparer.Ordinal);
        var added = new NetworkEvent(Guid.NewGuid(), time.GetUtcNow(), kind, severity, message, named);
        ImmutableInterlocked.Update(ref _unstored, events => (events.Count < Capacity ? events : events.RemoveAt(0)).Add(added));
        var level = severity == Severity.Warning ? LogLevel.Warning : LogLevel.Information;
        KeyValuePair<string, object?>[] fields =
            [new("kind", kind), .. named.Select(subject => new KeyValuePair<string, object?>(subject.Key, subject.Value))];
        logger.Log(level, LogId, fields, null, (_, _) => $"{kind}: {message}");
    }

    /// <summary>Newest first.</summary>
    public async Task<IEnumerable<NetworkEvent>> ReadAsync()
    {
        var unstored = _unstored;
        return Merge((await Stored.FetchAsync()).Events, unstored).Reverse();
    }

    /// <summary>Stores what has been added. After a failure it is all still there for the next time.</summary>
    public async Task FlushAsync()
    {
        if (_unstored is { IsEmpty: false } batch)
        {
            await Stored.ChangeAsync(record => record.Events = Merge(record.Events, batch));
            var ids = batch.Select(stored => stored.Id).ToHashSet();
            ImmutableInterlocked.Update(ref _unstored, events => events.RemoveAll(added => ids.Contains(added.Id)));
        }
    }

    /// <summary>A write that seemed to fail may have landed, so an event can be in both.</summary>
    private static ImmutableArray<NetworkEvent> Merge(IEnumerable<NetworkEvent> stored, IEnumerable<NetworkEvent> added) =>
        [.. stored.UnionBy(added, one => one.Id).OrderBy(one => one.Time).TakeLast(Capacity)];
}

internal sealed class EventRecord : StoredRecord
{
    /// <summary>Oldest first.</summary>
    public ImmutableArray<NetworkEvent> Events { get; set; } = [];
}
