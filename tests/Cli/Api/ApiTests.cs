using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Planning.Verification;

namespace SwanOrleans.Cli.Tests.Api;

public sealed class ApiTests
{
    private const string Triangle = """
        sites: [{name: c}, {name: b}, {name: a}]
        links: [{from: a, to: b, capacity: 100}, {from: a, to: c, capacity: 100}, {from: c, to: b, capacity: 100}]
        """;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Status_plan_and_probes_answer_once_a_round_has_run()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink, "source,destination,rate\na,b,400");
        await system.AfterRoundsAsync(1);

        var status = await system.GetAsync("status");
        var plan = PlanFile.Parse((await system.GetAsync("plan")).GetRawText(), "plan");

        Assert.Equal("""{"silo":"swan","epoch":1,"state":"active"}""", status.GetProperty("controller").GetRawText());
        Assert.True(status.GetProperty("round").GetInt64() >= 2);
        Assert.True(PlanVerifier.Check(plan, new SafetyLimits()).IsSafe);
        Assert.Equal(400, plan.Flows.Single(planned => planned.Flow.Name == "a>b/background").RateMbps, 6);
        Assert.Equal("ok", await system.Http.GetStringAsync("healthz", Cancellation));
        Assert.Equal("ok", await system.Http.GetStringAsync("readyz", Cancellation));
    }

    [Fact]
    public async Task Bad_input_gets_a_400_with_every_fault_and_changes_nothing()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        await system.PutAsync("services/s", """{"class": "elastic"}""");
        var before = $"{await system.GetAsync("network")}{await system.GetAsync("services")}";

        await AssertFaultsAsync(
            system.PutAsync("network", "sites: [{name: a}, {name: a}, {name: c, colour: red}]\nlinks: [{from: a, to: x, capacity: -1}]"),
            "'a'", "colour", "'x'", "-1");
        await AssertFaultsAsync(system.PutAsync("network", Gml("")), "capacity");
        await AssertFaultsAsync(
            system.PutAsync("services/s", """{"class": "elastc", "weight": -2, "wieght": 1}"""), "elastc", "-2", "wieght");
        await AssertFaultsAsync(system.PutAsync("services/s", """{"class": """), "not valid JSON");
        await AssertFaultsAsync(system.PutAsync("services/s", "[]"), "must be an object");
        await AssertFaultsAsync(
            system.AskAsync("s", "h", """
                {"site": "x", "wait": 1, "demands": [{"destination": "b", "rateMbps": -5}, {"destination": "b", "rateMbps": 1e999},
                 {"destination": "y", "rateMbps": "NaN"}]}
                """),
            "'x'", "wait", "-5", "twice", "Infinity", "'y'", "NaN");

        Assert.Equal(before, $"{await system.GetAsync("network")}{await system.GetAsync("services")}");

        (await system.PutAsync("network", Gml("LinkSpeedRaw 777000000"))).EnsureSuccessStatusCode();
        Assert.Contains("777", $"{await system.GetAsync("network")}", StringComparison.Ordinal);

        static string Gml(string speed) =>
            $"""graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 {speed} ] ]""";
    }

    [Fact]
    public async Task Another_network_takes_over_from_the_first_under_traffic()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink, "source,destination,rate\na,b,5000");
        await system.AfterRoundsAsync(1);

        // The sites come in another order, so every default datapath id, prefix and port now means something else.
        (await system.PutAsync("network", Triangle)).EnsureSuccessStatusCode();
        await Eventually.TrueAsync(() => system.Network.Observer.LoadMbps("c>b") > 99);
        await system.AfterRoundsAsync(1);

        Assert.Equal(100, system.Network.Observer.LoadMbps("a>b"), 1);
        system.AssertSafe();
    }

    [Fact]
    public async Task What_the_operator_said_outlives_the_process_and_the_epoch_rises()
    {
        using var data = new ScratchFolder();
        await using (var first = await LiveSystem.StartAsync(Triangle, data: data.Path))
        {
            await first.PutAsync("services/kept", """{"class": "elastic", "weight": 2.5}""");
            await first.PutAsync("services/gone", """{"class": "background"}""");
            (await first.Http.DeleteAsync("api/v1/services/gone", Cancellation)).EnsureSuccessStatusCode();
            var second = await Swan.RunAsync("up", "--data", data.Path, "--urls", "http://127.0.0.1:0");
            Assert.Equal((2, true), (second.ExitCode, second.Error.Contains("in use", StringComparison.Ordinal)));
        }

        var bare = await Swan.RunAsync("up", "--data", data.Path, "--for", "1ms", "--urls", "http://127.0.0.1:0");
        await using var again = await LiveSystem.StartAsync(Triangle, data: data.Path);

        Assert.Contains("Emulating 3 sites", bare.Error, StringComparison.Ordinal);
        Assert.Equal("""[{"name":"kept","class":"elastic","weight":2.5}]""", (await again.GetAsync("services")).GetRawText());
        Assert.Equal(3, (await again.GetAsync("status")).GetProperty("controller").GetProperty("epoch").GetInt32());
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", 2)]
    [InlineData("UPDATE records SET body = json_set(body, '$.format', 6) WHERE name = 'intent'", 6)]
    public async Task Data_of_a_later_format_is_refused(string change, int format)
    {
        using var data = new ScratchFolder();
        await (await LiveSystem.StartAsync(Triangle, data: data.Path)).DisposeAsync();
        await using (var database = new SqliteConnection($"Data Source={Path.Combine(data.Path, "swan.db")};Pooling=false"))
        {
            await database.OpenAsync(Cancellation);
            await new SqliteCommand(change, database).ExecuteNonQueryAsync(Cancellation);
        }

        var outcome = await Swan.RunAsync("up", "--data", data.Path, "--for", "1ms", "--urls", "http://127.0.0.1:0");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"has format {format}", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host", "example.org")]
    [InlineData("Origin", "http://example.org")]
    public async Task A_page_from_elsewhere_is_refused(string header, string value)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/v1/status") { Headers = { { header, value } } };

        Assert.Equal(HttpStatusCode.Forbidden, (await system.Http.SendAsync(request, Cancellation)).StatusCode);
    }

    private static async Task AssertFaultsAsync(Task<HttpResponseMessage> request, params string[] expected)
    {
        using var response = await request;
        Assert.Equal(
            (HttpStatusCode.BadRequest, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        var faults = (await response.Content.ReadFromJsonAsync<JsonElement>(Cancellation)).GetProperty("faults").Deserialize<string[]>()!;
        Assert.All(expected, text => Assert.Contains(faults, fault => fault.Contains(text, StringComparison.Ordinal)));
    }
}
