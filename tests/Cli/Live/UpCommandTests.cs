using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Live;

public sealed class UpCommandTests
{
    [Fact]
    public async Task A_gateway_port_that_is_taken_is_named_as_the_cause()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var outcome = await Swan.RunAsync(
            "up", "--for", "1ms", "--urls", "http://127.0.0.1:0", "--gateway-port", $"{((IPEndPoint)taken.LocalEndpoint).Port}");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("the gateway port is in use", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_built_in_example_prints_a_line_a_round_and_stops_cleanly_on_a_signal()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs kill to send the signal.");
        using var swan = ChildProcess.StartSwan("up", "--period", "300ms", "--for", "2m", "--urls", "http://127.0.0.1:0", "--json");

        List<JsonElement> rounds = [];
        while (rounds.Count < 6 || rounds[^1].GetProperty("carriedMbps").GetProperty("interactive").GetDouble() == 0)
        {
            rounds.Add(JsonElement.Parse(await swan.ReadLineAsync()));
        }

        // SIGTERM takes the same way as Ctrl-C, and unlike SIGINT is not ignored by a process that was started in the background.
        await ChildProcess.RunAsync("sh", "-c", $"kill -TERM {swan.Id}");
        var outcome = await swan.FinishAsync().WaitAsync(TimeSpan.FromSeconds(30), TestContext.Current.CancellationToken);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("The observer saw no breach", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(1, rounds.Count), rounds.Select(round => round.GetProperty("round").GetInt32()));
        Assert.All(rounds[^1].GetProperty("carriedMbps").EnumerateObject(), carried => Assert.True(carried.Value.GetDouble() > 0));
        Assert.True(rounds.DistinctBy(round => round.GetProperty("demandMbps").GetDouble()).Count() > 3);
    }

    [Theory]
    [InlineData("--urls", "http://0.0.0.0:0", "loopback")]
    [InlineData("--period", "0s", "above 0")]
    [InlineData("--for", "60d", "up to 49d")]
    [InlineData("missing.yaml", "missing.csv", "missing.yaml")]
    public async Task Bad_usage_starts_nothing(string first, string second, string expected)
    {
        var outcome = await Swan.RunAsync("up", first, second);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error, StringComparison.Ordinal);
    }
}
