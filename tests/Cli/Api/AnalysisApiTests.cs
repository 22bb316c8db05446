using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Silo.Api;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Api;

public sealed class AnalysisApiTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_live_plan_is_explained_and_a_drain_costs_what_was_foretold()
    {
        const string Duct = "\nriskGroups: [{name: duct, members: ['a>up', 'a>down']}]";
        await using var system = await StartAsync(RoundTests.Diamond + Duct, "source,destination,rate\na,b,2000");
        await Eventually.TrueAsync(async () => (await system.RoundAsync()).RateMbps("a>b/background") > 1450);

        var shortfall = Assert.Single((await system.GetAsync("explanation")).GetProperty("shortfalls").EnumerateArray());
        Assert.Equal(("a>b/background", 4), (shortfall.GetProperty("flow").GetString(), shortfall.GetProperty("links").GetArrayLength()));
        Assert.Equal(2, (await system.GetAsync("explanation?upgrades=2")).GetProperty("upgradesTried").GetInt32());
        Assert.Equal(("duct", 1500), Worst(await system.GetAsync("whatif")));
        Assert.Equal(("b>up", 1000), Worst(await system.GetAsync("whatif?only=b%3Eup")));
        Assert.StartsWith("kind,name,", await system.Http.GetStringAsync("api/v1/whatif?format=csv", Cancellation));
        using var unknown = await system.Http.GetAsync("api/v1/whatif?only=dutc", Cancellation);
        Assert.Equal(HttpStatusCode.NotFound, unknown.StatusCode);

        await system.DrainAsync("links/up>b");
        await system.DrainedAsync("up>b");
        Assert.Equal(500, (await system.RoundAsync()).RateMbps("a>b/background"), tolerance: 1);
        Assert.Equal(("down", 500), Worst(await system.GetAsync("whatif?only=down")));
        system.AssertSafe();

        static (string?, double) Worst(JsonElement report) => report.GetProperty("failures")[0] is var worst
            ? (worst.GetProperty("name").GetString(), Math.Round(worst.GetProperty("lostAfterMbps").GetProperty("total").GetDouble()))
            : default;
    }

    [Fact]
    public async Task Questions_take_turns_off_the_pool_and_end_with_their_requests()
    {
        await using var system = await StartAsync(TwoSwitchTriangle, "source,destination,rate\na,b,300");
        await system.DrainAsync("switches/m-1");
        await system.DrainedAsync("m-1");
        var lifetime = new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance);
        using var desk = new AnalysisDesk(system.Server.Cluster, system.Server.Intent, lifetime, TimeProvider.System);
        using var gone = new CancellationTokenSource();
        var onPool = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);

        var slow = desk.AnswerAsync(new DefaultHttpContext { RequestAborted = gone.Token }, "text/plain", (_, _, ended) =>
        {
            onPool.SetResult(Thread.CurrentThread.IsThreadPoolThread);
            ended.WaitHandle.WaitOne();
            ended.ThrowIfCancellationRequested();
        });
        Assert.False(await onPool.Task.WaitAsync(Cancellation));
        Task<IResult>[] waiting = [.. Enumerable.Range(0, AnalysisDesk.MostWaiting).Select(_ => AskAsync())];

        Assert.Equal(StatusCodes.Status429TooManyRequests, Assert.IsAssignableFrom<IStatusCodeHttpResult>(await AskAsync()).StatusCode);
        await system.RoundAsync();
        Assert.DoesNotContain(waiting, question => question.IsCompleted);
        await gone.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => slow);
        Assert.All(await Task.WhenAll(waiting), answer => Assert.IsAssignableFrom<IFileHttpResult>(answer));

        // A drained switch keeps the tunnels that start there, and with them its wires out.
        Task<IResult> AskAsync() => desk.AnswerAsync(new DefaultHttpContext(), "text/plain", (baseline, _, _) =>
            Assert.All(baseline.Paths.View.Network.Wires, wire => Assert.Equal(wire.To == "m-1", wire.CapacityMbps == 0)));
    }
}
