using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Tests.Support;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class RoundHistoryTests
{
    private readonly FlakyStorage _storage = new();

    [Fact]
    public async Task A_successor_has_the_rounds_before_its_own_once_each_whatever_becomes_of_a_write()
    {
        var (old, successor) = (TakeOver(), TakeOver());
        old.Add(Round(1));
        _storage.AfterWrite = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(old.FlushAsync);
        old.Add(Round(2));
        _storage.BeforeWrite = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(old.FlushAsync);

        _storage.BeforeWrite = _storage.AfterWrite = () => { };
        successor.Add(Round(3));
        await old.FlushAsync();

        Assert.Equal([Round(1), Round(2), Round(3)], await successor.ReadAsync(DateTimeOffset.MinValue));
        Assert.Equal([Round(2), Round(3)], await successor.ReadAsync(Round(2).Time));
    }

    [Fact]
    public async Task Only_the_latest_are_kept()
    {
        var history = TakeOver();
        for (var number = 1; number <= 1500; number++)
        {
            history.Add(Round(number));
            await (number % 750 == 0 ? history.FlushAsync() : Task.CompletedTask);
        }

        Assert.Equal(Enumerable.Range(501, 1000).Select(Round), await TakeOver().ReadAsync(DateTimeOffset.MinValue));
    }

    private static RoundReport Round(int number) =>
        new(number, DateTimeOffset.UnixEpoch.AddMinutes(number), RoundCause.Period, new(1, 2, 3), new(1, 2, 0), null, 1, 1, 4, 20);

    private RoundHistory TakeOver()
    {
        var history = new RoundHistory(_storage);
        history.TakeOver();
        return history;
    }
}
