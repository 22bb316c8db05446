using System.Net;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Cli.Tests.Operate;
using static System.Net.HttpStatusCode;
using static SwanOrleans.Cli.Tests.Security.SecuredServer;

namespace SwanOrleans.Cli.Tests.Api;

[Collection(typeof(OperatedServerUsers))]
public sealed class EditApiTests(OperatedServer shared)
{
    private const string Elastic = """{"class": "elastic"}""";

    [Theory]
    [InlineData("network", "sites: [{name: x}]", "sites: [{name: y}]")]
    [InlineData("services/s", """{"class": "background"}""", """{"class": "interactive"}""")]
    [InlineData("policy", """{"paths": 2}""", """{"paths": 3}""")]
    [InlineData("intent", "network: {sites: [{name: x}]}", "network: {sites: [{name: y}]}")]
    public async Task Of_two_edits_from_one_reading_the_second_is_refused(string route, string first, string second)
    {
        await shared.ResetAsync();
        await SendAsync("PUT", "services/s", Elastic);
        var read = (await SendAsync("GET", route)).Tag!;

        Assert.Equal(PreconditionFailed, (await SendAsync("PUT", route, first, ("If-Match", $"W/{read}"))).Status);
        Assert.Equal(BadRequest, (await SendAsync("PUT", route, first, ("If-Match", read.Trim('"')))).Status);
        Assert.Equal(PreconditionFailed, (await SendAsync("PUT", route, first, ("If-None-Match", "*"))).Status);
        var won = await SendAsync("PUT", route, first, ("If-Match", $"\"other\", {read}"));
        Assert.Equal((PreconditionFailed, null), await SendAsync("PUT", route, second, ("If-Match", read)));

        Assert.Equal(won, await SendAsync("GET", route));
        Assert.Equal(won, await SendAsync("PUT", route, first, ("If-Match", read)));
    }

    [Fact]
    public async Task A_service_is_created_and_removed_only_as_its_conditions_allow()
    {
        await shared.ResetAsync();

        Assert.Equal(PreconditionFailed, (await SendAsync("PUT", "services/s", Elastic, ("If-Match", "*"))).Status);
        var made = await SendAsync("PUT", "services/s", Elastic, ("If-None-Match", "*"));
        var other = await SendAsync("PUT", "services/other", Elastic);
        Assert.Equal(PreconditionFailed, (await SendAsync("DELETE", "services/s", null, ("If-Match", other.Tag!))).Status);
        Assert.Equal(NoContent, (await SendAsync("DELETE", "services/s", null, ("If-Match", made.Tag!))).Status);
    }

    [Fact]
    public async Task Each_change_is_an_event_with_its_author_and_a_repeat_is_none()
    {
        await shared.ResetAsync();
        var server = shared.Server;
        var made = await server.ReadAsync(Admin, "POST", "tokens", """{"name": "ann", "role": "admin"}""");
        var (id, ann) = (made.GetProperty("id").GetString()!, made.GetProperty("token").GetString()!);
        (string Method, string Route, string? Body, string Sentence)[] changes =
        [
            ("PUT", "network", LiveSystem.OneLink.Replace("1 G", "2 G"), "changed link 'a>b' (capacity 1000 Mbps to 2000 Mbps)"),
            ("PUT", "services/s", Elastic, "added service 's' (class elastic, weight 1)"),
            ("PUT", "policy", """{"paths": 4}""", "changed the policy's paths (15 to 4)"),
            ("PUT", "drains/links/a%3Eb", null, "added the drain of link 'a>b'"),
            ("DELETE", "drains/links/b%3Ea", null, "removed the drain of link 'a>b'"),
            ("PUT", "pause", """{"reason": "works"}""", "paused the controller (works)"),
            ("PUT", "intent", OperatedServer.Plain,
                "imported an intent, which changed 1 link, removed 1 service, changed 1 policy key, removed the pause"),
        ];
        foreach (var (method, route, body, _) in changes.SelectMany(change => new[] { change, change }))
        {
            (await server.SendAsync(ann, method, route, body)).EnsureSuccessStatusCode();
        }

        await server.SendAsync(Admin, "DELETE", $"tokens/{id}");
        var events = (await server.ReadAsync(Admin, "GET", "events?kind=change&by=ann")).EnumerateArray().Reverse().ToList();

        Assert.Equal(changes.Select(change => $"ann {change.Sentence}."), events.Select(one => one.GetProperty("message").GetString()));
        Assert.Equal($$"""{"by":"ann","byToken":"{{id}}","service":"s"}""", events[1].GetProperty("subjects").GetRawText());
        Assert.Contains($"change: ann (token {id}) paused the controller", server.Logged(LogLevel.Information));
        Assert.Matches(
            $"revoked the admin token 'ann'.*made the admin token 'ann' .{id}", $"{await server.ReadAsync(Admin, "GET", "events")}");
        Assert.DoesNotContain("admin token", $"{await server.ReadAsync((await server.MakeTokenAsync("viewer")).Token, "GET", "events")}");
    }

    [Fact]
    public async Task Records_from_before_changes_were_recorded_open_whole_and_gain_them()
    {
        const string Intent = """
            {"version":7,
             "network":"{\"sites\":[{\"name\":\"a\"},{\"name\":\"b\"}],\"links\":[{\"from\":\"a\",\"to\":\"b\",\"capacity\":5}]}",
             "services":[{"name":"s","class":"elastic","weight":2.5,"prefixes":["10.1.8.0/24"]}],
             "policy":{"method":"staged","steps":3,"maxLoad":null,"allocator":"fast","paths":4,"scratch":0.2},
             "drains":[{"kind":"link","name":"a\u003Eb"}],"format":3}
            """;

        // The hash is that of "abc".
        const string Tokens = """
            {"version":1,"tokens":[{"id":"00000000000000aa","name":"old","role":"admin","service":null,
             "created":"2026-01-01T00:00:00+00:00",
             "sha256":"BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD"}],"format":1}
            """;
        using var data = new ScratchFolder();
        await using (var first = await StartAsync(new() { DataFolder = data.Path, Security = new() { AdminToken = Admin } }))
        {
            await first.FurnishAsync();
            await first.MakeTokenAsync("viewer");
        }

        await using var database = new SqliteConnection($"Data Source={Path.Combine(data.Path, "swan.db")};Pooling=false");
        await database.OpenAsync(Cancellation);
        await using var replace = new SqliteCommand(
            "UPDATE records SET body = iif(name = 'intent', $intent, $tokens) WHERE name IN ('intent', 'tokens')", database);
        replace.Parameters.AddRange([new SqliteParameter("$intent", Intent), new SqliteParameter("$tokens", Tokens)]);
        Assert.Equal(2, await replace.ExecuteNonQueryAsync(Cancellation));
        await database.CloseAsync();

        await using var server = await StartAsync(new() { DataFolder = data.Path });
        await server.ReadAsync("abc", "PUT", "pause");
        var intent = await server.ReadAsync("abc", "GET", "intent");

        var old = JsonSerializer.Deserialize<JsonElement>(Intent.Replace("\"maxLoad\":null,", ""));
        Assert.All(
            ["services", "policy", "drains"],
            key => Assert.True(JsonElement.DeepEquals(old.GetProperty(key), intent.GetProperty(key)), key));
        Assert.Equal(5, intent.GetProperty("network").GetProperty("links")[0].GetProperty("capacity").GetInt32());
        var change = Assert.Single((await server.ReadAsync("abc", "GET", "events?kind=change")).EnumerateArray());
        Assert.Equal("old paused the controller.", change.GetProperty("message").GetString());
    }

    private async Task<(HttpStatusCode Status, string? Tag)> SendAsync(
        string method, string route, string? body = null, (string, string)? header = null)
    {
        using var response = await shared.Server.SendAsync(Admin, method, route, body, header: header);
        return (response.StatusCode, response.Headers.ETag?.ToString());
    }
}
