using SwanOrleans.Contracts;
using SwanOrleans.Grains.Agents;

namespace SwanOrleans.Grains.Tests.Agents;

public sealed class PortWatchTests
{
    private readonly PortWatch _watch = new();

    [Fact]
    public async Task Only_what_differs_from_the_survey_is_news()
    {
        await _watch.SurveyAsync(() => Task.FromResult(Reports(2)));

        Assert.Null(_watch.Hear("a", [2], isSameConnection: true));
        Assert.Equal(RoundCause.Link, _watch.Hear("a", [], isSameConnection: true));
        Assert.Equal(RoundCause.Switch, _watch.Hear("a", [2], isSameConnection: false));
    }

    [Fact]
    public async Task A_link_that_fails_again_while_a_survey_finds_it_mended_is_news()
    {
        await _watch.SurveyAsync(() => Task.FromResult(Reports(2)));

        await _watch.SurveyAsync(() =>
        {
            Assert.Equal(RoundCause.Link, _watch.Hear("a", [2], isSameConnection: true));
            return Task.FromResult(Reports());
        });
    }

    [Fact]
    public async Task An_abandoned_survey_that_ends_late_does_not_replace_a_newer_one()
    {
        await _watch.SurveyAsync(async () =>
        {
            await _watch.SurveyAsync(() => Task.FromResult(Reports()));
            return Reports(2);
        });

        Assert.Equal(RoundCause.Link, _watch.Hear("a", [2], isSameConnection: true));
    }

    [Fact]
    public void A_repair_is_news_to_an_agent_that_has_restarted() => Assert.NotNull(_watch.Hear("a", [], isSameConnection: true));

    private static SwitchReport[] Reports(params uint[] downPorts) => [new("a", true, null, [], [.. downPorts], [])];
}
