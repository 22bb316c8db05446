using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Tests.Support;
using SwanOrleans.Grains.Usage;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Usage;

public sealed class UsageTests : IDisposable
{
    private static readonly DateTimeOffset Midnight = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Elastic);

    private readonly FakeTimeProvider _time = new(Midnight.AddHours(12));
    private readonly FlakyStorage _storage = new();
    private readonly UsageBook _book;
    private readonly UsageRecorder _recorder;

    public UsageTests() => _recorder = new(_book = Open());

    [Theory]
    [InlineData(100, 0, 0, 0)]
    [InlineData(300, 150, 50, 0)]
    [InlineData(570, 300, 100, 70)]
    public async Task Counted_traffic_that_no_host_reported_goes_to_silent_services_as_far_as_their_grants_reach(
        double counted, double big, double small, double nobody)
    {
        Record(null, Lane("reports", sent: 60), Lane("big", silent: 100));
        Record(counted, Lane("reports", sent: 40), Lane("big", silent: 200), Lane("small", silent: 100));

        var used = (await ReadAsync(_book)).ToLookup(row => row.Service, row => row.UsedMegabits);
        Assert.Equal((100, big, small, nobody), (used["reports"].Sum(), used["big"].Sum(), used["small"].Sum(), used[null].Sum()));
    }

    [Fact]
    public async Task Interactive_traffic_belongs_to_no_service()
    {
        _time.Advance(TimeSpan.FromMinutes(1));
        _recorder.Record(_time.GetUtcNow(), [], new Dictionary<FlowKey, double> { [Flow with { Class = TrafficClass.Interactive }] = 7 });

        Assert.Equal([new(Midnight.AddHours(12), null, TrafficClass.Interactive, 0, 7)], await ReadAsync(_book));
    }

    [Fact]
    public async Task Reports_that_come_in_lumps_are_not_counted_twice()
    {
        Record(0);
        for (var second = 1; second <= 300; second++)
        {
            Record(10, Lane("s", sent: second % 3 == 0 ? 30 : 0));
        }

        // Only the two seconds before the first report are left over.
        Assert.Equal([(null, 20), ("s", 3000)], (await ReadAsync(_book)).Select(row => (row.Service, row.UsedMegabits)));
    }

    [Fact]
    public async Task A_span_is_spread_over_the_hours_and_days_that_it_covers()
    {
        var (broker, lanes) = Lane("s", sent: 200);
        _recorder.Record(Midnight.AddMinutes(90), [(broker, [lanes[0] with { Span = TimeSpan.FromHours(2) }])]);
        await _book.FlushAsync();

        Assert.Equal(
            [(-1, 250, 50), (0, 500, 100), (1, 250, 50)],
            (await ReadAsync(_book)).Select(row => ((row.Hour - Midnight).TotalHours, row.AllocatedMegabits, row.UsedMegabits)));
    }

    [Fact]
    public async Task Two_controllers_on_failing_storage_store_everything_once()
    {
        var (random, total) = (new Random(1), 0.0);
        using var successor = Open();
        UsageBook[] books = [_book, successor];
        _storage.BeforeWrite = _storage.AfterWrite = () => _ = random.Next(3) > 0 ? 0 : throw new TimeoutException();
        for (var step = 0; step < 200; step++)
        {
            var book = books[random.Next(2)];
            new UsageRecorder(book).Record(_time.GetUtcNow(), [Lane("s", sent: step)]);
            total += step;
            await book.FlushAsync()
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        // One more write is overtaken between its reading and its swap.
        _recorder.Record(_time.GetUtcNow(), [Lane("s", sent: 1)]);
        new UsageRecorder(successor).Record(_time.GetUtcNow(), [Lane("s", sent: 1)]);
        _storage.AfterWrite = () => { };
        _storage.BeforeWrite = () =>
        {
            _storage.BeforeWrite = () => { };
            Assert.True(successor.FlushAsync().IsCompletedSuccessfully);
        };
        await _book.FlushAsync();

        using var reader = Open();
        Assert.Equal(total + 2, Assert.Single(await ReadAsync(reader)).UsedMegabits);
    }

    [Fact]
    public async Task A_write_that_landed_unconfirmed_is_read_once()
    {
        Record(null, Lane("s", sent: 1));
        await _book.FlushAsync();
        Record(null, Lane("s", sent: 2));
        _storage.AfterWrite = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(_book.FlushAsync);
        Record(null, Lane("s", sent: 4));

        Assert.Equal(7, Assert.Single(await ReadAsync(_book)).UsedMegabits);
    }

    [Fact]
    public async Task A_day_is_deleted_once_it_has_been_kept_for_ninety()
    {
        Record(null, Lane("s", sent: 1));
        await _book.FlushAsync();

        _time.Advance(TimeSpan.FromDays(90));
        await _book.DeleteExpiredAsync();
        Assert.Single(await ReadAsync(_book));
        Assert.Contains("usage-2026-03-01", _storage.Records.Keys);

        _time.Advance(TimeSpan.FromDays(1));
        Assert.Empty(await ReadAsync(_book));
        await _book.DeleteExpiredAsync();
        Assert.Equal(["usage"], _storage.Records.Keys);
    }

    public void Dispose() => _book.Dispose();

    private static (BrokerId, ImmutableArray<LaneReport>) Lane(string service, double sent = 0, double silent = 0) =>
    (
        new(service, "a"),
        [new(new("b", Flow.Class), 0, 0, 0) { AllocatedMegabits = 1000, SentMegabits = sent, SilentMegabits = silent }]);

    private static async Task<List<UsageRow>> ReadAsync(UsageBook book) =>
        await (await book.ReadAsync(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, null)).ToListAsync();

    private UsageBook Open() => new(_storage, Options.Create(new ControlOptions()), _time);

    private void Record(double? counted, params (BrokerId, ImmutableArray<LaneReport>)[] reports)
    {
        _time.Advance(TimeSpan.FromSeconds(1));
        _recorder.Record(
            _time.GetUtcNow(), reports, counted is { } megabits ? new Dictionary<FlowKey, double> { [Flow] = megabits } : null);
    }
}
