using Orleans.Storage;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Usage;

/// <summary>
/// The stored usage: a record for each day, and one that lists the days. A writer only adds what it alone was told, and each of its
/// batches once. So a deposed controller can still write what it holds, and neither overwrites nor repeats anything.
/// </summary>
internal sealed class UsageStore(IGrainStorage storage)
{
    private const int MostWriters = 256;

    private readonly Guid _writer = Guid.NewGuid();

    private SharedRecord<UsageIndex> Index => new(storage, "usage");

    public async Task<ImmutableArray<DateOnly>> DaysAsync() => (await Index.FetchAsync()).Days;

    /// <returns>The day's lines, and the last of this writer's batches that is in them.</returns>
    public async Task<(ImmutableArray<UsageLine> Lines, long Batch)> ReadAsync(DateOnly day)
    {
        var stored = await RecordOf(day).FetchAsync();
        return (stored.Lines, LastBatchIn(stored));
    }

    /// <param name="batch">Rises from one to the next. After a failure, send the same one again.</param>
    public async Task AddAsync(DateOnly day, long batch, ImmutableArray<UsageLine> lines)
    {
        // Storage cannot be listed, so a day that was not in the index first might never be deleted.
        if (!(await DaysAsync()).Contains(day))
        {
            await Index.ChangeAsync(index => index.Days = [.. index.Days.Union([day]).Order()]);
        }

        await RecordOf(day).ChangeAsync(record =>
        {
            if (LastBatchIn(record) < batch)
            {
                record.Lines = new UsageSheet().Add(record.Lines).Add(lines).Lines();
                record.Writers = [.. record.Writers.Where(other => other.Id != _writer).TakeLast(MostWriters - 1), new(_writer, batch)];
            }
        });
    }

    public async Task DeleteBeforeAsync(DateOnly first)
    {
        foreach (var day in (await DaysAsync()).Where(day => day < first))
        {
            await RecordOf(day).DeleteAsync();
            await Index.ChangeAsync(index => index.Days = index.Days.Remove(day));
        }
    }

    private long LastBatchIn(UsageDay record) => record.Writers.FirstOrDefault(writer => writer.Id == _writer)?.Batch ?? 0;

    private SharedRecord<UsageDay> RecordOf(DateOnly day) => new(storage, $"usage-{day:O}");
}

internal sealed class UsageIndex : StoredRecord
{
    public ImmutableArray<DateOnly> Days { get; set; } = [];
}

internal sealed class UsageDay : StoredRecord
{
    public ImmutableArray<UsageLine> Lines { get; set; } = [];

    /// <summary>By this a writer learns whether a write that was not confirmed has landed.</summary>
    public ImmutableArray<UsageWriter> Writers { get; set; } = [];
}

internal sealed record UsageWriter(Guid Id, long Batch);
