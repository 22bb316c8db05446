using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class RoundRatesTests
{
    private static readonly FlowKey Flow = new("a", "b", TrafficClass.Elastic);

    [Fact]
    public void Services_that_trade_come_down_before_any_goes_up()
    {
        var rates = new FlowRates([Share("loses", 80), Share("gains", 20)], [30, 70]);

        Assert.Equal([55, 20], rates.At(75));
        Assert.Equal([30, 20], rates.At(50));
        Assert.Equal([10, 10], rates.At(20));
        Assert.Equal([30, 45], rates.At(75));
        Assert.Equal([30, 70], rates.At(100));
    }

    [Fact]
    public async Task A_recovering_broker_counts_at_what_was_believed_and_is_not_waited_for()
    {
        var share = Share("s", 80);
        var roster = new BrokerRoster([share.Broker!], _ => Task.CompletedTask);
        var broker = new RecoveringBroker();
        var control = new RateControl(_ => broker, roster, new RateBounds([], _ => Task.CompletedTask), _ => { });
        control.Begin(new TrafficView([share]), [80], () => default, TestContext.Current.CancellationToken);

        var traffic = await control.SurveyAsync(
            default, OperatorIntent.None, new Dictionary<FlowKey, double>(), TestContext.Current.CancellationToken);

        Assert.Equal(share, Assert.Single(traffic));
        Assert.True(roster.Contains(share.Broker!));
    }

    private static Share Share(string service, double ceilingMbps) => new(new BrokerId(service, "a"), Flow, 100, 1, ceilingMbps);

    private sealed class RecoveringBroker : IServiceBrokerGrain
    {
        private bool _wasAsked;

        public Task<BrokerReport> Report(CommandStamp stamp)
        {
            Assert.False(_wasAsked);
            _wasAsked = true;
            return Task.FromResult(new BrokerReport([], TimeSpan.FromMilliseconds(1)));
        }

        public Task<BrokerReport> ReportForTopUp(CommandStamp stamp) => throw new NotSupportedException();

        public Task<BrokerGrant> Grant(string host, GrantRequest request) => throw new NotSupportedException();

        public Task<ImmutableArray<LaneId>> Allocate(
            CommandStamp stamp, ImmutableArray<LaneRate> rates, ImmutableArray<LaneId> awaited, TimeSpan wait) =>
            throw new NotSupportedException();
    }
}
