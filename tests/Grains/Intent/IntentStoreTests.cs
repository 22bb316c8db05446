using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Orleans.Core;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Tests.Support;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Intent;

/// <summary>Each store stands for a silo, and all share one storage.</summary>
public sealed class IntentStoreTests
{
    private static readonly Edit Ann = new(new Author("ann", "a1"));

    private readonly FakeTimeProvider _time = new() { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
    private readonly FlakyStorage _storage = new();
    private readonly Lines _log = [];

    [Fact]
    public async Task A_write_that_timed_out_cannot_land_on_a_later_change_that_altered_nothing()
    {
        await SetAsync(Open(), "s", 1);
        var tagOfTheWriteUnderWay = _storage.Records["intent"].Tag;

        await SetAsync(Open(), "s", 1);

        Assert.NotEqual(tagOfTheWriteUnderWay, _storage.Records["intent"].Tag);
        var intent = await Open().ReadAsync();
        Assert.Equal((1, 1, 1), (intent.Version, intent.Changes.Length, _log.Count));
    }

    [Theory]
    [InlineData("s", true)]
    [InlineData("another", false)]
    public async Task An_edit_that_slips_in_before_the_write_spoils_the_tag_of_its_own_service_alone(string rival, bool isRefused)
    {
        var tag = TagOf(await SetAsync(Open(), "s", 1));
        _storage.BeforeWrite = () =>
        {
            _storage.BeforeWrite = () => { };
            Task.Run(() => SetAsync(Open(), rival, 2)).Wait(TestContext.Current.CancellationToken);
        };

        var failure = await Record.ExceptionAsync(() => SetAsync(Open(), "s", 3, Ann with { IfMatch = [tag] }));

        Assert.Equal(isRefused ? Refusal.Conflict : null, (failure as RefusedException)?.Reason);
        var intent = await Open().ReadAsync();
        Assert.Equal(isRefused ? (2, 2) : (3, 3), (intent.FindService("s")!.Weight, intent.Changes.Length));
    }

    [Fact]
    public async Task A_write_that_loses_to_its_own_first_try_has_succeeded_once()
    {
        _storage.AfterWrite = () => throw new InconsistentStateException("The first try landed.");

        await SetAsync(Open(), "s", 1, Ann with { IfNoneMatch = [Edit.Any] });
        await Open().EditAsync(Ann, EditTarget.Service("s"), intent => intent.RemoveService("s"));

        Assert.Equal(
            ["added service 's' (class elastic, weight 1)", "removed service 's'"],
            (await Open().ReadAsync()).Changes.Select(change => change.What));
        Assert.Equal(2, _log.Count);
    }

    [Fact]
    public async Task A_write_that_landed_unconfirmed_has_its_record_and_may_be_sent_again_with_the_same_tag()
    {
        var store = Open();
        var edit = Ann with { IfMatch = [TagOf(await SetAsync(store, "s", 1))] };
        _storage.AfterWrite = () => throw new OrleansException("Timed out.");
        _time.AutoAdvanceAmount = TimeSpan.Zero;
        Assert.Equal(Refusal.Unavailable, (await Assert.ThrowsAsync<RefusedException>(() => SetAsync(store, "s", 2, edit))).Reason);
        Assert.Equal("changed service 's' (weight 1 to 2)", (await Open().ReadAsync()).Changes[^1].What);

        _storage.AfterWrite = () => { };
        _time.Advance(TimeSpan.FromSeconds(1));
        await SetAsync(store, "s", 2, edit);

        Assert.Equal(2, (await Open().ReadAsync()).Changes.Length);
        Assert.Equal("change: ann (token a1) changed service 's' (weight 1 to 2).", Assert.Single(_log.Skip(1)));
    }

    [Fact]
    public async Task A_dry_run_writes_nothing()
    {
        Assert.Single((await SetAsync(Open(), "s", 1, Ann with { IsDryRun = true })).Differences);

        Assert.Empty(_storage.Records);
        Assert.Empty(_log);
    }

    [Fact]
    public void Only_the_latest_records_are_kept()
    {
        var changes = Enumerable.Range(1, ChangeLog.Capacity + 2)
            .Select(number => new Change(Guid.Empty, default, Ann.By, $"{number}", ImmutableDictionary<string, string>.Empty))
            .Aggregate(ImmutableArray<Change>.Empty, ChangeLog.Append);

        Assert.Equal((ChangeLog.Capacity, "3"), (changes.Length, changes[0].What));
    }

    private static string TagOf(EditOutcome outcome) => IntentTags.Of(outcome.After.Services.Single());

    private static Task<EditOutcome> SetAsync(IntentStore store, string name, double weight, Edit? edit = null) =>
        store.EditAsync(edit ?? Ann, EditTarget.Service(name), intent => intent.AddServices([new(name, TrafficClass.Elastic, weight)], 10));

    private IntentStore Open() => new(new Bridge(_storage), _time, _log);

    private sealed class Bridge(IGrainStorage storage) : IStorage<IntentRecord>
    {
        private readonly GrainState<IntentRecord> _state = new(new());

        public IntentRecord State { get => _state.State!; set => _state.State = value; }

        public string? Etag => _state.ETag;

        public bool RecordExists => _state.RecordExists;

        public Task ReadStateAsync() => storage.ReadStateAsync("intent", default, _state);

        public Task WriteStateAsync() => storage.WriteStateAsync("intent", default, _state);

        public Task ClearStateAsync() => storage.ClearStateAsync("intent", default, _state);
    }

    private sealed class Lines : List<string>, ILogger
    {
        IDisposable? ILogger.BeginScope<TState>(TState state) => null;

        bool ILogger.IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<TState>(LogLevel level, EventId id, TState state, Exception? failure, Func<TState, Exception?, string> format) =>
            Add(format(state, failure));
    }
}
