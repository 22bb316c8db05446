using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using SwanOrleans.Contracts;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class PolicyTests
{
    [Fact]
    public void The_usual_policy_plans_as_the_command_line_does()
    {
        var (policy, options) = (new Policy(), new PlanningOptions());

        Assert.Equal((options.Allocator, options.Paths, options.Scratch), (policy.Allocator, policy.Paths, policy.Scratch));
    }

    [Fact]
    public async Task A_policy_with_faults_is_refused_with_all_of_them()
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.OneLink);

        using var answer = await system.PutAsync(
            "policy", """{"method": "fastest", "steps": 1.5, "maxLoad": 0.5, "allocator": "x", "paths": 0, "scratch": 1, "speed": 1}""");

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
        var faults = (await answer.Content.ReadFromJsonAsync<JsonElement>(TestContext.Current.CancellationToken)).GetProperty("faults");
        Assert.All(
            ["fastest", "steps", "highest load", "allocator", "paths", "scratch", "speed"],
            (string word) => Assert.Contains(word, faults.ToString(), StringComparison.Ordinal));
        Assert.Equal("dynamic", (await system.GetAsync("policy")).GetProperty("method").GetString());
    }

    [Fact]
    public async Task A_change_starts_a_round_and_outlives_the_server()
    {
        using var folder = new ScratchFolder();
        await using (var system = await LiveSystem.StartAsync(
            LiveSystem.OneLink, "source,destination,class,rate\na,b,elastic,5000",
            data: folder.Path, adjust: control => control.Period = TimeSpan.FromHours(1)))
        {
            await system.CarriesAsync("a>b", 900);
            await system.PutAsync("policy", """{"method": "bounded", "maxLoad": 1.2, "scratch": 0.25}""");

            await system.CarriesAsync("a>b", 750);
            Assert.Equal(1.2, system.Network.Observer.MaxLoad);
            system.AssertSafe();
        }

        await using var again = await LiveSystem.StartAsync(LiveSystem.OneLink, data: folder.Path);
        Assert.Equal(
            """{"method":"bounded","steps":null,"maxLoad":1.2,"allocator":"fast","paths":15,"scratch":0.25}""",
            (await again.GetAsync("policy")).GetRawText());
    }
}
