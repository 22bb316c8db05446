using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class WhatIfCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string[] _whatIf;

    public WhatIfCommandTests() => _whatIf =
    [
        "whatif",
        _folder.Write("network.yaml", """
            sites: [{name: a}, {name: b}, {name: "=c"}]
            links: [{from: a, to: b, capacity: 1000}, {from: a, to: b, capacity: 300, latency: 5}, {from: b, to: "=c", capacity: 100}]
            riskGroups: [{name: duct, members: ["a>b", "a>b#2"]}]
            """),
        _folder.Write("demands.csv", "source,destination,class,rate\na,b,background,700\na,=c,interactive,50"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_opens_with_the_answer()
    {
        var outcome = await Swan.RunAsync(_whatIf);

        Assert.StartsWith(
            "The worst failure is group duct, which loses 750 Mbps at once and 750 Mbps after reallocation "
            + "(100.0% of the 750 Mbps carried), and cuts off 1 site.",
            outcome.Out);
        Assert.Contains("50 Mbps interactive, 700 Mbps background", outcome.Out);
    }

    [Fact]
    public async Task In_CSV_a_name_like_a_formula_stays_text()
    {
        var lines = (await Swan.RunAsync([.. _whatIf, "--csv", "--only", "=c", "--only", "b>=c"])).Out.Split(Environment.NewLine);

        Assert.StartsWith("kind,name,lostAtOnceMbps,lostAtOnceInteractiveMbps,", lines[0]);
        Assert.Equal(
            ["link,b>=c,50,50,0,0,50,50,0,0,0,0,0,0,700,0,0,700,'=c", "site,'=c,0,0,0,0,0,0,0,0,50,50,0,0,700,0,0,700,", ""], lines[1..]);
    }

    [Theory]
    [InlineData("--only", "dutc", "did you mean 'duct'?")]
    [InlineData("--json", "--csv", "give one of the two")]
    public async Task Bad_usage_is_exit_2(string first, string second, string expected)
    {
        var outcome = await Swan.RunAsync([.. _whatIf, first, second]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Each_failure_leaves_what_plan_gives_without_that_element(int seed)
    {
        var random = new Random(seed);
        var sites = Enumerable.Range(0, 5).Select(site => $"{{name: s{site}, switches: {(site == seed ? 2 : 1)}}}");
        var links = Enumerable.Range(1, 6).Select(link => link < 5 ? link : random.Next(1, 5))
            .Select(far => $"{{from: s{random.Next(far)}, to: s{far}, capacity: {100 * random.Next(1, 9)}}}");
        var network = _folder.Write("random.yaml", $$"""
            sites: [{{string.Join(", ", sites)}}]
            links: [{{string.Join(", ", links)}}]
            riskGroups: [{name: both, members: ["s0>s1", s4]}]
            """);
        string[] input = [network, "--gravity", $"{seed}", "--scale", "2", "--mix", "10/30/60", "--paths", "3", "--json"];

        var failures = JsonNode.Parse((await Swan.RunAsync(["whatif", .. input])).Out)!["failures"]!.AsArray();

        Assert.InRange(failures.Count, 13, 18);
        foreach (var failure in failures)
        {
            var plan = PlanFile.Parse((await Swan.RunAsync(["plan", .. input, "--fail", (string)failure!["name"]!])).Out, "plan");
            Assert.Equal(ClassRates.CarriedBy(plan.Flows), ClassRates.Of(rank => (double)failure["carriedAfterMbps"]![rank.Name()]!));
        }
    }
}
