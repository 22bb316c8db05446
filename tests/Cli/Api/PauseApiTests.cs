using System.Net;
using System.Text.Json;
using SwanOrleans.Cli.Tests.Live;

namespace SwanOrleans.Cli.Tests.Api;

public sealed class PauseApiTests
{
    [Fact]
    public async Task The_first_pause_stands_until_it_is_ended()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);

        Assert.Equal(HttpStatusCode.BadRequest, (await system.PutAsync("pause", """{"reason": "a\nb"}""")).StatusCode);
        (await system.PutAsync("pause", """{"reason": "fibre work"}""")).EnsureSuccessStatusCode();
        (await system.PutAsync("pause", "")).EnsureSuccessStatusCode();
        var pause = (await system.GetAsync("status")).GetProperty("pause");
        Assert.Equal(("anonymous", "fibre work"), (pause.GetProperty("by").GetString(), pause.GetProperty("reason").GetString()));

        (await system.Http.DeleteAsync("api/v1/pause", TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();
        (await system.Http.DeleteAsync("api/v1/pause", TestContext.Current.CancellationToken)).EnsureSuccessStatusCode();
        Assert.Equal(JsonValueKind.Null, (await system.GetAsync("status")).GetProperty("pause").ValueKind);
    }

    [Fact]
    public async Task What_hosts_would_take_up_at_once_is_refused_until_the_pause_ends()
    {
        var renumbered = LiveSystem.OneLink.Replace("{name: a}", "{name: a, prefixes: [172.16.0.0/16]}", StringComparison.Ordinal);
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/copy", """{"class": "background"}""");
        await system.PutAsync("pause", "");

        Assert.Equal([true, false, false], await EditAsync());
        await system.Http.DeleteAsync("api/v1/pause", TestContext.Current.CancellationToken);
        Assert.Equal([true, true, true], await EditAsync());

        async Task<List<bool>> EditAsync() =>
        [
            (await system.PutAsync("services/copy", """{"class": "background", "weight": 2}""")).IsSuccessStatusCode,
            (await system.PutAsync("services/copy", """{"class": "elastic"}""")).IsSuccessStatusCode,
            (await system.PutAsync("network", renumbered)).IsSuccessStatusCode,
        ];
    }
}
