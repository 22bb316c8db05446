namespace SwanOrleans.Cli.Tests.Live;

/// <summary>The period is an hour, so every round here has to be asked for.</summary>
public sealed class InterruptionTests
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    [Fact]
    public async Task A_switch_that_was_busy_when_a_link_changed_gets_a_round_once_it_is_free()
    {
        await using var system = await LiveSystem.StartAsync(
            RoundTests.Diamond, "source,destination,rate\na,b,5000", adjust: control => control.Period = Hour);
        var (observer, faults) = (system.Network.Observer, system.Network.Switch("a").Faults);
        await Eventually.TrueAsync(() => observer.LoadMbps("up>b") > 999 && !system.Rounds.IsEmpty);

        // The rate comes down just before the new split goes to the slow switch.
        faults.OperationTime = TimeSpan.FromSeconds(2);
        system.Network.SetLinkUp("up>b", up: false);
        await Eventually.TrueAsync(() => observer.LoadMbps("down>b") < 200 || system.Rounds.Last().RateMbps("a>b/background") < 501);
        await Task.Delay(300, TestContext.Current.CancellationToken);
        system.Network.SetLinkUp("up>b", up: true);
        faults.OperationTime = TimeSpan.Zero;

        await Eventually.TrueAsync(() => observer.LoadMbps("up>b") > 999);
        system.AssertSafe();
    }

    [Fact]
    public async Task A_new_network_ends_a_round_that_was_planned_for_the_old_one()
    {
        await using var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, adjust: control => control.Period = control.GrantLifetime = Hour);
        await system.PutAsync("services/s", """{"class": "background"}""");
        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) == 1000);

        // The host never acknowledges, so this round would wait for an hour.
        await system.PutAsync("network", LiveSystem.OneLink.Replace("1 Gbps", "500", StringComparison.Ordinal));
        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) <= 500);
        await system.PutAsync("network", LiveSystem.OneLink.Replace("1 Gbps", "2000", StringComparison.Ordinal));

        await Eventually.TrueAsync(async () => await system.PollAsync("s", "h", 5000) == 2000);
    }
}
