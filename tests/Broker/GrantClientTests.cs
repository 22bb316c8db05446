using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Tests;

public sealed class GrantClientTests : IGrantTransport, IAsyncDisposable
{
    private readonly Channel<(GrantRequest Request, TaskCompletionSource<Grant> Answer)> _requests =
        Channel.CreateUnbounded<(GrantRequest, TaskCompletionSource<Grant>)>();
    private readonly FakeTimeProvider _time = new();
    private readonly CancellationTokenSource _stopping = new();
    private readonly GrantClient _client;
    private readonly Task _running;
    private CancellationToken _latestCancellation;

    public GrantClientTests()
    {
        _client = new GrantClient(this, "a", _time);
        _client.SetDemands([new("b", 500)]);
        _running = _client.RunAsync(_stopping.Token);
    }

    [Fact]
    public async Task A_grant_runs_out_counted_from_before_the_host_asked()
    {
        var first = await NextRequestAsync();
        Assert.Equal(0, _client.RateMbps("b"));

        _time.Advance(TimeSpan.FromSeconds(1));
        first.Answer.SetResult(new Grant([new("b", 100)], ValidForSeconds: 10, Dscp: 10, Id: 7));
        await NextRequestAsync();

        _time.Advance(TimeSpan.FromSeconds(8.9));
        Assert.Equal(100, _client.RateMbps("b"));
        _time.Advance(TimeSpan.FromSeconds(0.1));
        Assert.Equal(0, _client.RateMbps("b"));
    }

    [Fact]
    public async Task A_shadow_s_answer_is_a_failure_and_leaves_the_grant_in_hand()
    {
        var failed = new TaskCompletionSource<Exception>();
        _client.Failed += failure => failed.TrySetResult(failure);
        (await NextRequestAsync()).Answer.SetResult(new Grant([new("b", 100)], 10, 10, Id: 7));

        (await NextRequestAsync()).Answer.SetResult(new Grant([new("b", 0)], 10, 10, Id: 0) { Shadow = true });

        Assert.Contains("shadow mode", (await failed.Task).Message, StringComparison.Ordinal);
        Assert.Equal(100, _client.RateMbps("b"));
    }

    [Fact]
    public async Task It_acknowledges_a_grant_only_after_the_host_has_obeyed_it()
    {
        var first = await NextRequestAsync();
        var askedEarly = true;
        _client.Granted += _ => askedEarly = _requests.Reader.TryPeek(out var _);

        first.Answer.SetResult(new Grant([new("b", 100)], 10, 10, Id: 7));
        var (second, _) = await NextRequestAsync();

        Assert.Equal((false, null, 7), (askedEarly, first.Request.Acknowledge, second.Acknowledge));
        Assert.Equal([new("b", 100)], second.Holding!.Value);
        Assert.Equal(10, second.HoldingDscp);
        Assert.True(second.WaitSeconds > 0);
    }

    [Fact]
    public async Task It_reports_the_mean_rate_since_the_last_request_that_arrived()
    {
        var first = await NextRequestAsync();
        Assert.Null(first.Request.Sent);
        _client.SetSending([new("b", 100)]);
        _time.Advance(TimeSpan.FromSeconds(0.5));
        _client.SetSending([new("b", 20), new("c", 0)]);
        _time.Advance(TimeSpan.FromSeconds(0.5));
        first.Answer.SetResult(new Grant([new("b", 100)], 10, 10, Id: 7));
        var second = await NextRequestAsync();
        Assert.Equal([new("b", 60)], second.Request.Sent!.Value);

        var failedAt = _time.GetTimestamp();
        second.Answer.SetException(new IOException("Lost."));
        await Eventually.TrueAsync(() =>
        {
            _time.Advance(TimeSpan.FromMilliseconds(_requests.Reader.Count == 0 ? 10 : 0));
            return _requests.Reader.Count > 0;
        });

        var seconds = _time.GetElapsedTime(failedAt).TotalSeconds;
        var (third, _) = await NextRequestAsync();
        Assert.InRange(third.Sent!.Value.Single().RateMbps, ((60 + (20 * seconds)) / (1 + seconds)) - 1e-9, 59);
    }

    [Fact]
    public async Task New_demands_replace_the_open_request()
    {
        await NextRequestAsync();

        _client.SetDemands([new("c", 5)]);

        Assert.Equal([new("c", 5)], (await NextRequestAsync()).Request.Demands);
    }

    [Fact]
    public async Task Demands_that_change_faster_than_answers_come_still_get_grants()
    {
        await NextRequestAsync();
        _client.SetDemands([new("b", 501)]);
        var replacement = await NextRequestAsync();

        _client.SetDemands([new("b", 502)]);
        Assert.False(_latestCancellation.IsCancellationRequested);
        replacement.Answer.SetResult(new Grant([new("b", 100)], 10, 10, Id: 7));

        Assert.Equal([new("b", 502)], (await NextRequestAsync()).Request.Demands);
        Assert.Equal(100, _client.RateMbps("b"));
    }

    [Fact]
    public async Task It_reports_a_failure_and_asks_again()
    {
        Exception? reported = null;
        _client.Failed += failure => reported ??= failure;

        (await NextRequestAsync()).Answer.SetException(new IOException("down"));
        await Eventually.TrueAsync(() =>
        {
            _time.Advance(TimeSpan.FromMilliseconds(reported is null ? 0 : 50));
            return _requests.Reader.TryPeek(out _);
        });

        Assert.Equal("down", reported?.Message);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _running;
        _stopping.Dispose();
    }

    Task<Grant> IGrantTransport.AskAsync(GrantRequest request, CancellationToken cancellationToken)
    {
        var answer = new TaskCompletionSource<Grant>();
        _latestCancellation = cancellationToken;
        _requests.Writer.TryWrite((request, answer));
        return answer.Task;
    }

    private ValueTask<(GrantRequest Request, TaskCompletionSource<Grant> Answer)> NextRequestAsync() =>
        _requests.Reader.ReadAsync(TestContext.Current.CancellationToken);
}
