using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Tests.Support;

namespace SwanOrleans.Grains.Tests.Events;

public sealed class EventLogTests
{
    private readonly FakeTimeProvider _time = new() { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
    private readonly FlakyStorage _storage = new();

    [Fact]
    public async Task Events_of_two_silos_are_stored_once_and_in_order_whatever_becomes_of_a_write()
    {
        var (one, other) = (Open(), Open());
        one.Add("kind", Severity.Warning, "first");
        _storage.AfterWrite = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(one.FlushAsync);
        one.Add("kind", Severity.Warning, "second");
        _storage.BeforeWrite = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(one.FlushAsync);

        _storage.BeforeWrite = _storage.AfterWrite = () => { };
        other.Add("kind", Severity.Warning, "third");
        await other.FlushAsync();
        await one.FlushAsync();

        Assert.Equal(["third", "second", "first"], (await Open().ReadAsync()).Select(stored => stored.Message));
    }

    [Fact]
    public async Task Only_the_latest_are_kept()
    {
        var log = Open();
        for (var number = 1; number <= 1500; number++)
        {
            log.Add("kind", Severity.Information, $"{number}");
            await (number % 750 == 0 ? log.FlushAsync() : Task.CompletedTask);
        }

        Assert.Equal(
            Enumerable.Range(501, 1000).Reverse().Select(number => $"{number}"), (await Open().ReadAsync()).Select(one => one.Message));
    }

    private EventLog Open() => new(_storage, _time, NullLogger<EventLog>.Instance);
}
