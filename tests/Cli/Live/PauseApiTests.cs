using System.Net;
using System.Text.Json;

namespace SwanOrleans.Cli.Tests.Live;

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
}
