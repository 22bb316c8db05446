using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Storage;
using SwanOrleans.Grains.Storage;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Usage;

/// <summary>What each service was allocated and used, by class and hour: what is stored, and what this silo has yet to store.</summary>
public sealed class UsageBook(
    [FromKeyedServices(StoredRecord.Storage)] IGrainStorage storage, IOptions<ControlOptions> options, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly UsageStore _store = new(storage);
    private readonly Lock _gate = new();

    /// <summary>A day can be megabytes, and any host may ask for all of them.</summary>
    private readonly SemaphoreSlim _readers = new(2);

    /// <summary>Oldest first. A day has at most two: one whose write is in doubt, which must not change, and one that is filling.</summary>
    private readonly List<Batch> _unstored = [];
    private long _batches;

    private DateOnly FirstDayKept => DayOf(time.GetUtcNow()).AddDays(-options.Value.UsageDays);

    /// <summary>The hours that overlap a period, oldest first.</summary>
    /// <param name="service">Null for all rows.</param>
    public async Task<IAsyncEnumerable<UsageRow>> ReadAsync(DateTimeOffset from, DateTimeOffset to, string? service)
    {
        List<DateOnly> unstored;
        lock (_gate)
        {
            unstored = _unstored.ConvertAll(batch => batch.Day);
        }

        var days = unstored.Union(await _store.DaysAsync()).Where(day => day >= FirstDayKept && day >= DayOf(from) && day <= DayOf(to));
        return days.Order().ToAsyncEnumerable()
            .SelectMany((day, cancellationToken) => ReadAsync(day, service, cancellationToken))
            .Where(row => row.Hour + Hour > from && row.Hour < to);
    }

    /// <summary>Stores what has been added, and keeps whatever it could not. One call at a time.</summary>
    public async Task FlushAsync()
    {
        List<Batch> batches;
        lock (_gate)
        {
            _unstored.RemoveAll(batch => batch.Day < FirstDayKept);
            batches = [.. _unstored];
        }

        foreach (var batch in batches)
        {
            lock (_gate)
            {
                batch.IsSealed = true;
            }

            await _store.AddAsync(batch.Day, batch.Number, batch.Sheet.Lines());
            lock (_gate)
            {
                _unstored.Remove(batch);
            }
        }
    }

    public Task DeleteExpiredAsync() => _store.DeleteBeforeAsync(FirstDayKept);

    public void Dispose() => _readers.Dispose();

    /// <summary>Spreads the figures evenly over the <paramref name="span"/> that ends at <paramref name="end"/>.</summary>
    internal void Add(
        string? service, TrafficClass trafficClass, DateTimeOffset end, TimeSpan span, double allocatedMegabits, double usedMegabits)
    {
        if (allocatedMegabits + usedMegabits is not (> 0 and < double.PositiveInfinity))
        {
            return;
        }

        var length = Math.Max(1, span.Ticks);
        lock (_gate)
        {
            for (var at = end.UtcTicks - length; at < end.UtcTicks;)
            {
                var start = new DateTimeOffset(at, TimeSpan.Zero);
                var ticks = Math.Min(end.UtcTicks - at, Hour.Ticks - (at % Hour.Ticks));
                var share = (double)ticks / length;
                OpenSheet(DayOf(start)).Add(service, trafficClass, start.Hour, share * allocatedMegabits, share * usedMegabits);
                at += ticks;
            }
        }
    }

    private static DateOnly DayOf(DateTimeOffset moment) => DateOnly.FromDateTime(moment.UtcDateTime);

    private UsageSheet OpenSheet(DateOnly day)
    {
        if (_unstored.FindLast(batch => batch.Day == day) is not { IsSealed: false } open)
        {
            _unstored.Add(open = new Batch(day, ++_batches));
        }

        return open.Sheet;
    }

    private async ValueTask<IEnumerable<UsageRow>> ReadAsync(DateOnly day, string? service, CancellationToken cancellationToken)
    {
        await _readers.WaitAsync(cancellationToken);
        try
        {
            // Copied before the record is read, so that a batch which is stored in between is in one of the two.
            List<(long Number, ImmutableArray<UsageLine> Lines)> unstored;
            lock (_gate)
            {
                unstored = [.. _unstored.Where(batch => batch.Day == day).Select(batch => (batch.Number, batch.Sheet.Lines()))];
            }

            var (stored, last) = await _store.ReadAsync(day);
            var lines = stored.Concat(unstored.Where(batch => batch.Number > last).SelectMany(batch => batch.Lines));
            return new UsageSheet().Add(lines.Where(line => service is null || line.Service == service)).Rows(day);
        }
        finally
        {
            _readers.Release();
        }
    }

    private sealed class Batch(DateOnly day, long number)
    {
        public DateOnly Day => day;

        public long Number => number;

        public UsageSheet Sheet { get; } = new();

        public bool IsSealed { get; set; }
    }
}
