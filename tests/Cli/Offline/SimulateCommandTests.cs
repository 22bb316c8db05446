using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _network;
    private readonly string _demands;

    public SimulateCommandTests()
    {
        _network = _folder.Write(
            "network.yaml",
            """
            sites: [{name: a}, {name: b}, {name: c}]
            links: [{from: a, to: b, capacity: 100}, {from: a, to: c, capacity: 100}, {from: c, to: b, capacity: 100}]
            """);
        _demands = _folder.Write("demands.csv", "source,destination,rate\na,b,25");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Json_has_each_methods_admissible_scale_relative_to_the_scaled_demands()
    {
        var outcome = await Swan.RunAsync("simulate", _network, _demands, "--scale", "2", "--json");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Equal(
            [("optimal", 4), ("swan", 4), ("swanWithoutRateControl", 4), ("mplsTe", 4), ("ecmp", 2), ("intervalOptimal", 4)],
            JsonNode.Parse(outcome.Out)!["methods"]!.AsObject()
                .Select(method => (method.Key, Math.Round((double)method.Value!["admissibleScale"]!, 1))));
    }

    [Theory]
    [InlineData("--outage", "a>b", "such as 'a>b@2h+30m'")]
    [InlineData("--outage", "a>x@0s+1m", "An outage names 'a>x'")]
    [InlineData("--outage", "a>b@1h+1m", "within the 5 minutes")]
    [InlineData("--report", "no/such/folder.html", "its folder does not exist")]
    public async Task A_bad_option_is_refused_with_its_cure(string option, string value, string expected)
    {
        var outcome = await Swan.RunAsync("simulate", _network, _demands, option, value);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }
}
