using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

/// <summary>On the network of DUCE, Figure 3.</summary>
public sealed class BurstPlanTests : IDisposable
{
    private const string Header = "source,destination,class,rate,peak\n";
    private const string Figure = Header + "I1,E1,interactive,10,16\nI2,E2,interactive,20,26";

    private readonly ScratchFolder _folder = new();
    private readonly string _network;

    public BurstPlanTests()
    {
        var links = "I1>A A>B B>E1 I1>C I2>C C>D D>E1 D>E2 I2>M M>N N>E2".Split(' ').Select(link => link.Split('>')).ToArray();
        _network = _folder.Write("network.yaml", $"""
            sites: [{string.Join(", ", links.SelectMany(ends => ends).Distinct().Select(site => $"{{name: {site}}}"))}]
            links: [{string.Join(", ", links.Select(ends => $"{{from: {ends[0]}, to: {ends[1]}, capacity: 15, oneWay: true}}"))}]
            """);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0", "interactive", 10)]
    [InlineData("1", "interactive", 13)]
    [InlineData("2", "interactive", 14)]
    [InlineData("1000000", "interactive", 14)]
    [InlineData("2", "", 14)]
    public async Task The_papers_example_has_its_known_loads(string bursts, string trafficClass, double worstMbps)
    {
        var outcome = await RunAsync(Figure.Replace("interactive", trafficClass), "--bursts", bursts, "--burst-penalty", "1", "--json");

        var plan = JsonNode.Parse(outcome.Out)!;
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal(10 / 15.0, (double)plan["normalPeakLoad"]!, 1e-7);
        Assert.Equal(worstMbps / 15, (double)plan["burstPeakLoad"]!, 1e-7);
        Assert.All(plan["flows"]!.AsArray(), flow =>
            Assert.Equal(1, flow!["tunnels"]!.AsArray().Sum(tunnel => (double)tunnel!["burstShare"]!), 1e-9));
    }

    [Fact]
    public async Task Each_flow_puts_a_third_of_its_burst_on_the_shared_link()
    {
        var report = await RunAsync(Figure, "--bursts", "2", "--burst-penalty", "1");

        Assert.Contains("Normal peak load 66.7%; 93.3% at worst, when 2 flows burst together.", report.Out);
        Assert.Contains("66.7% via A, B; 33.3% via C, D", report.Out);
        Assert.Contains("33.3% via C, D; 66.7% via M, N", report.Out);
    }

    [Fact]
    public async Task A_plan_is_read_back_whole_and_verified()
    {
        var json = (await RunAsync(Figure, "--bursts", "1.5", "--json")).Out;
        var (path, edited) = (_folder.Write("plan.json", json), JsonNode.Parse(json)!);
        edited["burstPeakLoad"] = 0.5;

        var again = await RunAsync(Figure, "--bursts", "1.5", "--json", "--from", path);
        var honest = await Swan.RunAsync("verify", path);
        var dishonest = await Swan.RunAsync("verify", _folder.Write("edited.json", edited.ToJsonString()), "--json");

        Assert.Equal(Read(json).Fingerprint, Read(again.Out).Fingerprint);
        Assert.Equal((0, 1), (honest.ExitCode, dishonest.ExitCode));
        Assert.Contains("when 1.5 flows burst together", honest.Out);
        Assert.Contains("states a burst peak load of 0.5", dishonest.Out);
    }

    [Fact]
    public async Task Peaks_are_scaled_and_added_up_with_the_rates_of_rows_that_have_none()
    {
        var demands = Header + "I1,E1,,1,\nI1,E1,,2,5\nI1,E1,,3,\nI2,E2,,4,\nI2,E2,,1,";

        var plan = Read((await RunAsync(demands, "--bursts", "1", "--scale", "2", "--json")).Out);

        Assert.Equal([(12, 18), (10, null)], plan.Flows.Select(planned => (planned.Flow.DemandMbps, planned.Flow.PeakMbps)));
    }

    [Fact]
    public async Task Without_the_option_peaks_change_nothing() =>
        Assert.DoesNotContain("burst", (await RunAsync(Figure, "--json")).Out, StringComparison.OrdinalIgnoreCase);

    [Theory]
    [InlineData("I1,E1,,10,", "--bursts 1", 0, "no demand has a peak")]
    [InlineData("I1,E1,,10,12", "--bursts 1 --mix 10/30/60", 0, "counts each class of a pair as one flow")]
    [InlineData("I1,E1,,10,18", "--bursts 1 --fail C", 0, "to 120.0% of its capacity")]
    [InlineData("I1,E1,,10,9", "--bursts 1", 2, "demands.csv:2: the peak of 9 Mbps is below the rate of 10 Mbps")]
    [InlineData("I1,E1,,10,16", "--bursts -1", 2, "give a number of flows")]
    [InlineData("I1,E1,,10,16", "--bursts 1 --burst-penalty 0.1", 2, "give a factor of 1 or more")]
    [InlineData("I1,E1,,10,16", "--burst-penalty 2", 2, "no meaning without --bursts")]
    public async Task What_is_wrong_or_surprising_is_said(string row, string options, int exitCode, string message)
    {
        var outcome = await RunAsync(Header + row, options.Split(' '));

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }

    private static Plan Read(string json) => PlanFile.Parse(json, "plan.json");

    private Task<Outcome> RunAsync(string demands, params string[] options) =>
        Swan.RunAsync(["plan", _network, _folder.Write("demands.csv", demands), .. options]);
}
