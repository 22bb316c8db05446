using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rates;

namespace SwanOrleans.Grains.Tests.Controller;

public sealed class BrokerRosterTests
{
    private static readonly BrokerId Broker = new("s", "a");

    private readonly BrokerRoster _roster = new([], _ => Task.CompletedTask);

    [Fact]
    public void A_new_broker_is_asked_again_after_a_survey_that_was_cut_short()
    {
        _roster.Hear(Broker);
        _roster.BrokersToAsk();

        Assert.Equal([Broker], _roster.BrokersToAsk());
    }

    [Fact]
    public async Task A_broker_with_nothing_to_report_is_forgotten()
    {
        _roster.Hear(Broker);

        await _roster.KeepAsync(_roster.BrokersToAsk(), new HashSet<BrokerId>());

        Assert.Empty(_roster.BrokersToAsk());
    }
}
