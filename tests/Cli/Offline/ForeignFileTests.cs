using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Offline;

public sealed class ForeignFileTests : IDisposable
{
    // West reaches East through a link that has only modules, the largest of 40.
    private const string Chain = """
        ?SNDlib native format; type: network; version: 1.0
        NODES ( West Middle East )
        LINKS ( wm ( West Middle ) 100 0 0 0 ( 400 1 )  me ( Middle East ) 0 0 0 0 ( 40 1 10 1 ) )
        DEMANDS ( a ( West East ) 1 30 UNLIMITED  b ( West East ) 1 25 UNLIMITED  c ( Middle West ) 1 70 UNLIMITED )
        """;

    private const string Bare = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] edge [ source 2 target 2 ] ]";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_network_is_planned_for_its_own_demands_whatever_its_file_is_called() =>
        Assert.Equal([(55, 40), (70, 70)], Flows(await Swan.RunAsync("plan", _folder.Write("chain.csv", Chain), "--json")));

    [Theory]
    [InlineData("tri.sndlib.txt")]
    [InlineData("tri.sndlib.xml")]
    public async Task The_known_sndlib_answer_comes_out(string name) =>
        Assert.Equal([(55, 40), (70, 70)], Flows(await Swan.RunAsync("plan", Repository.Shared($"cases/formats/{name}"), "--json")));

    [Fact]
    public async Task A_repetita_pair_is_held_by_its_slower_direction()
    {
        var graph = _folder.Write("g", "NODES 2\nnear 0 0\nfar 0 0\nEDGES 2\nout 0 1 1 10000 900\nback 1 0 1 2400 900");
        var demands = _folder.Write("d", "DEMANDS 3\nlabel src dest bw\nx 0 0 30\ny 0 1 5000\nz 1 0 5000");

        var outcome = await Swan.RunAsync("plan", graph, demands, "--json");

        Assert.Equal([(5, 5), (5, 2.4)], Flows(outcome));
        Assert.Contains("from 'near' to itself", outcome.Error);
    }

    [Theory]
    [InlineData("Abilene")]
    [InlineData("Ntt")]
    [InlineData("Aarnet")]
    public async Task Gml_and_graphml_give_one_plan(string name)
    {
        var gml = await Swan.RunAsync("plan", Repository.Shared($"data/zoo/gml/{name}.gml"), "--json");
        var graphMl = await Swan.RunAsync("plan", Repository.Shared($"data/zoo/graphml/{name}.graphml"), "--json");

        Assert.NotEmpty(Flows(gml));
        Assert.Equal(JsonNode.Parse(gml.Out)!["flows"]!.ToJsonString(), JsonNode.Parse(graphMl.Out)!["flows"]!.ToJsonString());
    }

    [Fact]
    public async Task Without_demands_a_gravity_model_is_used_and_said_to_be()
    {
        var outcome = await Swan.RunAsync("plan", _folder.Write("bare", Bare), "--capacity", "1G", "--scale", "2", "--json");

        Assert.Equal([(1200, 1000), (1200, 1000)], Flows(outcome));
        Assert.Contains("no demands are given, so they are made up: a gravity model with seed 1", outcome.Error);
    }

    [Fact]
    public async Task A_seed_takes_the_place_of_the_networks_own_demands() =>
        Assert.Equal(6, Flows(await Swan.RunAsync("plan", _folder.Write("chain", Chain), "--gravity", "7", "--json")).Count);

    [Fact]
    public async Task A_folder_is_a_series()
    {
        using var series = new ScratchFolder();
        series.Write("1", "META ( time = 20240301-0000 )\nDEMANDS ( a ( West East ) 1 1 UNLIMITED )");
        series.Write("2", "META ( time = 20240301-0005 )\nDEMANDS ( a ( West East ) 1 2 UNLIMITED )");

        var outcome = await Swan.RunAsync("plan", _folder.Write("chain", Chain), series.Path, "--at", "2024-03-01T00:05Z", "--json");

        Assert.Equal([(2, 2)], Flows(outcome));
    }

    [Fact]
    public async Task Check_counts_directions_and_lists_a_warning_for_each_assumption()
    {
        var line = JsonNode.Parse((await Swan.RunAsync("check", _folder.Write("bare", Bare), "--json")).Out)!;

        Assert.Equal((2, 2, 3), ((int)line["sites"]!, (int)line["links"]!, line["warnings"]!.AsArray().Count));
    }

    [Theory]
    [InlineData("yaml")]
    [InlineData("json")]
    public async Task Converted_files_give_the_same_plan(string ending)
    {
        var chain = _folder.Write("chain", Chain);
        var network = Path.Combine(_folder.Path, $"network.{ending}");

        var written = await Swan.RunAsync("convert", chain, "-o", network);
        var demands = _folder.Write("demands", (await Swan.RunAsync("convert", chain, "--to", "csv")).Out);
        var outcome = await Swan.RunAsync("plan", network, demands, "--json");

        Assert.Equal((0, "", ""), (written.ExitCode, written.Out, outcome.Error));
        Assert.Equal([(55, 40), (70, 70)], Flows(outcome));
    }

    [Fact]
    public async Task A_conversion_that_fails_leaves_the_old_file()
    {
        var drawing = _folder.Write("old.dot", "old");

        var failed = await Swan.RunAsync("convert", _folder.Write("cut", Bare[..^2]), "-o", drawing);
        Assert.Equal((2, "old"), (failed.ExitCode, File.ReadAllText(drawing)));

        await Swan.RunAsync("convert", _folder.Write("bare", Bare), "-o", drawing);
        Assert.StartsWith("digraph", File.ReadAllText(drawing));
    }

    [Theory]
    [InlineData("convert FILE --to yaml -o FILE", "one of the command's inputs")]
    [InlineData("convert FILE out.yaml", "name a file to write with -o")]
    [InlineData("convert FILE -o out.gml", "choose one with --to")]
    [InlineData("plan FILE FILE --gravity 2", "leave one of the two out")]
    [InlineData("plan - -", "only once")]
    [InlineData("up --gravity 2", "name a network's file")]
    public async Task What_cannot_be_done_is_refused_before_anything_starts(string line, string expected)
    {
        var file = _folder.Write("bare", Bare);

        var outcome = await Swan.RunAsync([.. line.Split(' ').Select(word => word == "FILE" ? file : word)]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Out));
        Assert.Contains(expected, outcome.Error);
    }

    [Theory]
    [InlineData("lab")]
    [InlineData("emulate")]
    public async Task A_real_controller_is_given_no_assumed_capacity(string command)
    {
        using var silo = new TcpListener(IPAddress.Loopback, 0);
        silo.Start();
        string[] cluster = ["--controller", $"tcp:{silo.LocalEndpoint}", "--api", $"http://{silo.LocalEndpoint}"];

        var outcome = await Swan.RunAsync([command, _folder.Write("bare", Bare), "--put", "--for", "1s", .. cluster]);

        Assert.Equal((2, false), (outcome.ExitCode, silo.Pending()));
        Assert.Contains("a controller assumes none", outcome.Error);
    }

    private static List<(double DemandMbps, double RateMbps)> Flows(Outcome outcome)
    {
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return [.. JsonNode.Parse(outcome.Out)!["flows"]!.AsArray()
            .Select(flow => (Math.Round((double)flow!["demandMbps"]!, 3), Math.Round((double)flow["rateMbps"]!, 3)))];
    }
}
