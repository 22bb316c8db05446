using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Pacing;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Tests.Support;

namespace SwanOrleans.Grains.Tests.Events;

public sealed class NetworkEventsTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly HeardEvents _heard;

    public NetworkEventsTests() => _heard = new(_time);

    public void Dispose() => _heard.Dispose();

    [Fact]
    public async Task A_mass_outage_is_a_burst_and_a_summary_and_holds_back_no_other_kind()
    {
        foreach (var number in Enumerable.Range(100, 500))
        {
            _heard.Events.LinkDown($"l{number}");
        }

        _heard.Events.SwitchLost("s");
        _time.Advance(TimeSpan.FromHours(1));
        _heard.Events.LinkDown("later");

        var events = await _heard.ReadAsync();
        Assert.Equal(["link-down l119", "switch-lost s", "link-down", "link-down later"], (await _heard.ListAsync())[19..]);
        Assert.Equal(
            "Held back: 480 of this kind, for l120, l121, l122, l123, l124 and 475 others. The last: Link l599 is down.",
            events[^2].Message);
    }

    [Fact]
    public async Task What_never_ends_makes_an_event_a_minute()
    {
        for (var second = 0; second < 3600; second++)
        {
            _heard.Events.SwitchLost("s");
            _time.Advance(TimeSpan.FromSeconds(1));
        }

        Assert.Equal(Enumerable.Repeat("switch-lost s", EventThrottle.Burst + 60), await _heard.ListAsync());
    }

    [Fact]
    public async Task A_shadow_says_that_its_drain_is_not_real()
    {
        using var shadow = new HeardEvents(_time, isShadow: true);

        shadow.Events.DrainDone(new(DrainKind.Link, "a>b"));

        Assert.Equal("In shadow mode: The link a>b is drained.", Assert.Single(await shadow.ReadAsync()).Message);
    }

    [Fact]
    public async Task A_run_of_failed_rounds_is_one_event()
    {
        using var stopping = new CancellationTokenSource();
        var pacer = new RoundPacer(new(), _heard.Events, _time, NullLogger.Instance);
        Queue<string?> failures = new(["One.", "Two.", "Three.", null, "Four.", "Five."]);

        await pacer.RunAsync(
            async (_, _) =>
            {
                pacer.Trigger.Request(RoundCause.Intent);
                if (!failures.TryDequeue(out var failure))
                {
                    await stopping.CancelAsync();
                }
                else if (failure is not null)
                {
                    throw new RoundFailedException(failure);
                }
            },
            stopping.Token);

        Assert.Equal(["One.", "Four."], (await _heard.ReadAsync()).Select(heard => heard.Message.Split(' ')[^1]));
    }

    [Fact]
    public async Task One_of_the_remaining_silos_tells_whether_a_silo_left_or_was_lost()
    {
        var addresses = Enumerable.Range(1, 4).Select(port => SiloAddress.New(IPAddress.Loopback, port, 1)).ToList();
        var watchers = addresses.ConvertAll(address => new Departures(address, _heard.Events));

        Assert.False(Note(SiloStatus.Active, SiloStatus.Active));
        Assert.False(Note(SiloStatus.Active, SiloStatus.ShuttingDown));
        Assert.True(Note(SiloStatus.Active, SiloStatus.Dead));
        Assert.True(Note(SiloStatus.Dead, SiloStatus.Dead));
        Assert.False(Note(SiloStatus.Dead, SiloStatus.Dead));
        Assert.Equal(["silo-left s2", "silo-lost s1"], await _heard.ListAsync());

        bool Note(SiloStatus first, SiloStatus second)
        {
            var members = addresses.Zip([first, second, SiloStatus.Active, SiloStatus.Active])
                .Select(row => new ClusterMember(row.First, row.Second, $"s{row.First.Endpoint.Port}")).ToList();
            return watchers.ConvertAll(watcher => watcher.Note(members)).TrueForAll(hasGone => hasGone);
        }
    }
}
