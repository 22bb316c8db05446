using System.Text.Json.Nodes;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class PlanExplanationTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string[] _plan;

    public PlanExplanationTests() => _plan =
    [
        "plan",
        _folder.Write("network.yaml", "sites: [{name: '=a'}, {name: b}]\nlinks: [{from: '=a', to: b, capacity: 1000, latency: 2}]"),
        _folder.Write("demands.csv", "source,destination,class,rate\n=a,b,elastic,1200"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_report_says_why_and_what_an_upgrade_would_gain()
    {
        var report = (await Swan.RunAsync(_plan)).Out;

        Assert.Contains("=a>b is full, but for the scratch capacity.", report);
        Assert.Contains("=a>b from 1 Gbps to 2 Gbps: the network carries 300 Mbps more", report);
    }

    [Fact]
    public async Task JSON_is_explained_only_on_request_and_is_still_a_plan()
    {
        var (plain, explained) = (await Swan.RunAsync([.. _plan, "--json"]), await Swan.RunAsync([.. _plan, "--json", "--explain"]));

        var json = JsonNode.Parse(explained.Out)!;
        Assert.Null(JsonNode.Parse(plain.Out)!["shortfalls"]);
        Assert.Equal(("fullLinks", "=a>b"), ((string?)json["shortfalls"]![0]!["cause"], (string?)json["shortfalls"]![0]!["links"]![0]));
        Assert.Equal(300, (double)json["upgrades"]![0]!["gainMbps"]!["elastic"]!, precision: 3);
        Assert.Equal(PlanFile.Parse(plain.Out, "plain").Fingerprint, PlanFile.Parse(explained.Out, "explained").Fingerprint);
    }

    [Theory]
    [InlineData("--flows-csv", "'=a>b/elastic,'=a,b,elastic,1200,900,300,fullLinks,\"'=a>b is full, but for the scratch capacity.\"")]
    [InlineData("--tunnels-csv", "'=a>b/elastic,'=a,b,elastic,900,0,2,'=a>b")]
    [InlineData("--links-csv", "'=a>b,'=a,b,1000,2,900,0,900,0,0.9")]
    public async Task In_an_export_a_name_like_a_formula_stays_text(string option, string row)
    {
        var path = _folder.Write("out.csv", "what was there");

        Assert.Equal(0, (await Swan.RunAsync([.. _plan, "--json", option, path])).ExitCode);
        Assert.Equal(row, File.ReadLines(path).ElementAt(1));
    }

    [Theory]
    [InlineData("demands.csv", "one of the command's inputs")]
    [InlineData("missing/links.csv", "its folder does not exist")]
    [InlineData("flows.csv", "give each its own")]
    public async Task An_export_that_cannot_be_written_is_refused_before_any_is(string name, string expected)
    {
        var outcome = await Swan.RunAsync(
            [.. _plan, "--flows-csv", Path.Combine(_folder.Path, "flows.csv"), "--links-csv", Path.Combine(_folder.Path, name)]);

        Assert.Equal((2, 2), (outcome.ExitCode, Directory.GetFiles(_folder.Path).Length));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_old_file_and_nothing_else()
    {
        var path = _folder.Write("out.csv", "old");

        Assert.Throws<InputException>(() => OutputFile.Write(path, output =>
        {
            output.Write(new string('x', 100_000));
            throw new IOException("The disk is full.");
        }));

        Assert.Equal(("old", 3), (File.ReadAllText(path), Directory.GetFiles(_folder.Path).Length));
    }
}
