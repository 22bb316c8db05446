using Microsoft.Extensions.Time.Testing;
using SwanOrleans.Grains.Brokers;
using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Grains.Tests.Brokers;

public sealed class TopUpRequestsTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly List<TopUpOutcome> _outcomes = [];
    private readonly TopUpRequests _topUps;
    private Func<Task> _controller = () => Task.CompletedTask;
    private bool _isNeeded = true;

    public TopUpRequestsTests() => _topUps = new(() => _controller(), () => _isNeeded, _outcomes.Add, _time);

    [Fact]
    public async Task Requests_share_the_call_under_way_and_go_on_when_it_has_raised_the_allocation()
    {
        var answer = new TaskCompletionSource();
        _controller = () => answer.Task;
        Task<bool>[] requests = [_topUps.AskAndWaitAsync().AsTask(), _topUps.AskAndWaitAsync().AsTask()];
        Assert.DoesNotContain(requests, request => request.IsCompleted);

        _isNeeded = false;
        _topUps.NoteRaise();
        answer.SetResult();

        Assert.All(await Task.WhenAll(requests), Assert.True);
        Assert.Equal([TopUpOutcome.Raised], _outcomes);
    }

    [Theory]
    [InlineData(0, 250)]
    [InlineData(2, 50)]
    public async Task A_controller_that_does_not_answer_holds_up_only_the_first_requests_and_briefly(int misses, int milliseconds)
    {
        for (var miss = 0; miss < misses; miss++)
        {
            _topUps.AskIfDue();
        }

        _time.Advance(TimeSpan.FromSeconds(1));
        _controller = () => new TaskCompletionSource().Task;
        var first = _topUps.AskAndWaitAsync().AsTask();
        _time.Advance(TimeSpan.FromMilliseconds(milliseconds - 1));
        Assert.False(first.IsCompleted);
        _time.Advance(TimeSpan.FromMilliseconds(1));

        Assert.False(await first);
        Assert.True(_topUps.AskAndWaitAsync().AsTask().IsCompleted);
    }

    [Theory]
    [InlineData(true, 65)]
    [InlineData(false, 19)]
    public void Demand_that_never_stops_growing_costs_a_call_a_second_and_fewer_if_they_give_nothing(bool raises, int callsInAMinute)
    {
        _controller = () =>
        {
            if (raises)
            {
                _topUps.NoteRaise();
            }

            return Task.CompletedTask;
        };

        for (var step = 0; step <= 6000; step++)
        {
            _topUps.AskIfDue();
            _time.Advance(TimeSpan.FromMilliseconds(10));
        }

        Assert.Equal(callsInAMinute, _outcomes.Count);
    }
}
