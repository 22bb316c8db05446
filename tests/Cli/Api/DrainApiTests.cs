using System.Net;
using Microsoft.Data.Sqlite;
using SwanOrleans.Cli.Tests.Live;
using static SwanOrleans.Cli.Tests.Live.Outages;

namespace SwanOrleans.Cli.Tests.Api;

public sealed class DrainApiTests
{
    private const string Demands = "source,destination,rate\na,b,300";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_unknown_name_is_refused_with_the_nearest_and_a_link_has_one_drain()
    {
        await using var system = await LiveSystem.StartAsync(TwoSwitchTriangle);

        await AssertRefusedAsync(system.DrainAsync("links/a-1>b1"), "did you mean 'a-1>b-1'");
        await AssertRefusedAsync(system.UndrainAsync("switches/M-2"), "did you mean 'm-2'");
        await AssertRefusedAsync(system.DrainAsync("switches/m"), "one of its switches: m-1, m-2");
        await system.DrainAsync("links/b-1>a-1");
        await system.DrainAsync("links/a-1>b-1");

        Assert.Equal("b-1>a-1", Assert.Single((await system.GetAsync("drains")).EnumerateArray()).GetProperty("name").GetString());

        static async Task AssertRefusedAsync(Task<HttpResponseMessage> request, string fault)
        {
            using var response = await request;
            using var problem = System.Text.Json.JsonDocument.Parse(await response.Content.ReadAsStringAsync(Cancellation));
            Assert.Equal(HttpStatusCode.NotFound, response.StatusCode);
            Assert.Contains(fault, problem.RootElement.GetProperty("detail").GetString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_drain_outlives_the_process_and_ends_with_its_link()
    {
        using var data = new ScratchFolder();
        await (await LiveSystem.StartAsync(RoundTests.Diamond, data: data.Path)).DisposeAsync();
        await QueryAsync(data, "UPDATE records SET body = json_remove(body, '$.drains') WHERE name = 'intent'");
        await using (var first = await StartAsync(RoundTests.Diamond, Demands, data: data.Path))
        {
            (await first.DrainAsync("links/up>b")).EnsureSuccessStatusCode();
        }

        Assert.Equal(2, await FormatAsync(data));
        await using (var again = await StartAsync(RoundTests.Diamond, Demands, data: data.Path))
        {
            await again.DrainedAsync("up>b");
            await again.CarriesAsync("down>b", 300);

            using var replaced = await again.PutAsync("network", LiveSystem.OneLink);
            Assert.Contains("has ended", await replaced.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
            Assert.Equal("[]", (await again.GetAsync("drains")).GetRawText());
        }

        Assert.Equal(1, await FormatAsync(data));
    }

    private static async Task<long?> FormatAsync(ScratchFolder data) =>
        (long?)await QueryAsync(data, "SELECT json_extract(body, '$.format') FROM records WHERE name = 'intent'");

    private static async Task<object?> QueryAsync(ScratchFolder data, string query)
    {
        await using var database = new SqliteConnection($"Data Source={Path.Combine(data.Path, "swan.db")};Pooling=false");
        await database.OpenAsync(Cancellation);
        return await new SqliteCommand(query, database).ExecuteScalarAsync(Cancellation);
    }
}
