using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Cluster;

namespace SwanOrleans.Grains.Tests.Cluster;

public sealed class LeaseTests
{
    private static readonly FailoverOptions Times = new();
    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    private readonly FakeTimeProvider _time = new();
    private readonly FaultyStore _store = new();
    private readonly Lease _first;
    private readonly Lease _second;

    public LeaseTests()
    {
        (_first, _second) = (Join("first"), Join("second"));
        Step(_first, _second);
    }

    [Fact]
    public void The_standby_takes_over_only_after_the_holder_has_stopped()
    {
        _first.Tell(1, isActive: true, round: 7);
        Step(_first, _second);

        _time.Advance(Times.TakeOverAfter - Instant);
        Step(_second);
        Assert.Equal((null, null), (_first.EpochIn(1), _second.Term));

        _time.Advance(Instant);
        Step(_second, _first);
        Assert.Equal((2, null), (_second.EpochIn(2), _first.Term));
        Assert.Equal((false, 7), (_first.Record.IsActive, _first.Record.Round));
    }

    [Fact]
    public void A_slow_renewal_counts_from_when_it_was_sent()
    {
        _store.AfterWrite = () => _time.Advance(Times.Lease);

        Step(_first);

        Assert.Null(_first.EpochIn(1));
    }

    [Fact]
    public void A_holder_that_is_merely_late_keeps_its_term_and_its_epoch()
    {
        _time.Advance(Times.Lease * 3);
        _second.Step(_ => Times.Lease * 5);

        Step(_first);

        Assert.Equal(1, _first.EpochIn(1));
    }

    [Fact]
    public void A_renewal_that_timed_out_and_landed_does_not_lose_the_lease()
    {
        _store.AfterWrite = () => throw new IOException();
        Assert.Throws<IOException>(() => Step(_first));
        _store.AfterWrite = null;
        _time.Advance(Times.Lease);

        Step(_first);

        Assert.Equal(1, _first.EpochIn(1));
    }

    [Fact]
    public void An_outage_of_storage_does_not_count_against_the_holder()
    {
        _store.IsDown = true;
        _time.Advance(TimeSpan.FromSeconds(30));
        Assert.Throws<IOException>(() => Step(_second));
        Assert.False(_second.IsLive);

        _store.IsDown = false;
        Step(_second, _first);

        Assert.Equal(1, _first.EpochIn(1));
    }

    [Fact]
    public void A_released_lease_is_taken_at_once_and_not_by_the_silo_that_left()
    {
        _first.Leave();
        Assert.Null(_first.EpochIn(1));

        Step(_first, _first, _second);

        Assert.Equal(2, _second.EpochIn(2));
    }

    [Fact]
    public void The_holder_raises_the_epoch_within_its_term()
    {
        _first.Want(2);
        Assert.Equal(1, _first.EpochIn(1));

        Step(_first, _second);

        Assert.Equal((2, 2), (_first.EpochIn(1), _second.Record.Epoch));
    }

    [Fact]
    public void Under_random_pauses_and_faults_no_two_silos_act_together_or_share_an_epoch()
    {
        var chance = new Random(5);
        Lease[] silos = [_first, _second, Join("third")];
        Dictionary<long, Lease> owners = [];
        for (var turn = 0; turn < 20_000; turn++)
        {
            var silo = silos[chance.Next(silos.Length)];
            _time.Advance(TimeSpan.FromMilliseconds(chance.Next(500)));
            _store.IsDown = chance.Next(20) == 0;
            _store.AfterWrite = chance.Next(10) == 0 ? () => throw new IOException() : null;
            if (chance.Next(50) == 0)
            {
                silo.Want(silo.Record.Epoch + 1);
            }

            Assert.True(Record.Exception(() => Step(silo)) is null or IOException);

            if (silos.SingleOrDefault(one => one.EpochIn(one.Record.Term) is not null) is { } acting)
            {
                owners.TryAdd(acting.Record.Epoch, acting);
                Assert.Same(acting, owners[acting.Record.Epoch]);
            }
        }

        Assert.Equal(3, owners.Values.Distinct().Count());
    }

    private static void Step(params Lease[] silos) => Array.ForEach(silos, silo => silo.Step(_ => TimeSpan.Zero));

    private Lease Join(string name) => new(_store, new SiloId(name, name), Times, _time);

    private sealed class FaultyStore : ILeaseStore
    {
        private readonly MemoryLeaseStore _inner = new();

        public bool IsDown { get; set; }

        public Action? AfterWrite { get; set; }

        public (LeaseRecord Record, string? Tag) Read() => IsDown ? throw new IOException() : _inner.Read();

        public string? TryWrite(LeaseRecord record, string? tag)
        {
            var written = IsDown ? throw new IOException() : _inner.TryWrite(record, tag);
            AfterWrite?.Invoke();
            return written;
        }
    }
}
