using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Cli.Tests.Security;
using SwanOrleans.Cli.Tests.Support;

namespace SwanOrleans.Cli.Tests.Operate;

[Collection(typeof(OperatedServerUsers))]
public sealed class OperateCommandTests(OperatedServer swan) : IAsyncLifetime
{
    private readonly ScratchFolder _folder = new();

    public async ValueTask InitializeAsync() => await swan.ResetAsync();

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return default;
    }

    [Fact]
    public async Task Apply_reads_a_packed_spreadsheet_and_changes_only_what_its_dry_run_showed()
    {
        var file = Path.Combine(_folder.Path, "links.csv.gz");
        using (var packed = new GZipStream(File.Create(file), CompressionMode.Compress))
        {
            packed.Write(Encoding.Latin1.GetBytes("from;to;capacity;latency\r\na;b;2 Gbps;1\r\nb;Zürich;1 Gbps;3\r\n"));
        }

        var before = await swan.OutAsync("export");
        var shown = await swan.OutAsync("apply", file, "--dry-run");
        Assert.Matches(
            @"(?s)^\+ site Zürich: .*\n\+ switch Zürich: .*\n~ link a>b: capacity 1000 Mbps to 2000 Mbps\n\+ link b>Zürich: ", shown);
        Assert.Equal(before, await swan.OutAsync("export"));

        var tag = Regex.Match(shown, @"--if-match (\w+)").Groups[1].Value;
        await swan.OutAsync("pause");
        var refused = await swan.RunAsync("apply", file, "--if-match", tag);
        Assert.Equal((1, "", true), (refused.ExitCode, refused.Out, refused.Error.Contains("someone else changed")));

        await swan.OutAsync("resume");
        Assert.EndsWith(
            "Done: added 1 site, added 1 switch, changed 1 link, added 1 link.\n", await swan.OutAsync("apply", file, "--if-match", tag));
        Assert.Equal("Nothing to change.\n", await swan.OutAsync("apply", file));
    }

    [Fact]
    public async Task A_file_with_a_fault_is_named_and_none_of_it_is_applied()
    {
        var before = await swan.OutAsync("export");
        var file = _folder.Write("s.yaml", "policy: {paths: 3}\nservices:\n  - {name: s, class: bulk}");

        var outcome = await swan.RunAsync("apply", file);
        var unknownLink = await swan.RunAsync("apply", _folder.Write("d.yaml", "policy: {paths: 3}\ndrains: [{kind: link, name: a>z}]"));

        Assert.Equal((2, 2), (outcome.ExitCode, unknownLink.ExitCode));
        Assert.StartsWith($"error: {file}:3: class is 'bulk'", outcome.Error);
        Assert.Contains("unknown link 'a>z'", unknownLink.Error);
        Assert.Contains("give it to 'swan apply'", (await swan.RunAsync("import", _folder.Write("n.yaml", LiveSystem.OneLink))).Error);
        Assert.Equal(before, await swan.OutAsync("export"));
    }

    [Fact]
    public async Task What_was_exported_comes_back_by_import()
    {
        await swan.OutAsync("apply", _folder.Write("s.yaml", "services: [{name: s, class: elastic}]\npolicy: {method: staged}"));
        await swan.OutAsync("pause", "--reason", "fibre: cut");
        await swan.OutAsync("drain", "b>a");
        var file = Path.Combine(_folder.Path, "intent.yaml");
        await swan.OutAsync("export", "-o", file);
        var json = await swan.OutAsync("export", "--json");
        await swan.ResetAsync();

        var done = Json(await swan.OutAsync("import", file, "--json"));

        Assert.Equal(
            ["service", "policy", "linkDrain", "pause"],
            done.GetProperty("differences").EnumerateArray().Select(one => $"{one.GetProperty("part")}"));
        Assert.Equal(json, await swan.OutAsync("export", "--json"));
        Assert.Contains("  - {name: s, class: elastic, weight: 1}", File.ReadLines(file));
        Assert.Matches(@"It is paused, by first admin since \S+Z \(fibre: cut\)", await swan.OutAsync("status"));
    }

    [Fact]
    public async Task Setting_a_service_keeps_what_is_not_named_and_its_name_stays_text()
    {
        const string Name = "[red]a/b?[/]";
        Assert.Contains("give its class", (await swan.RunAsync("services", "set", Name, "--weight", "2")).Error);
        await swan.OutAsync("services", "set", Name, "--class", "elastic", "--prefix", "10.1.8.0/24");
        await swan.OutAsync("services", "set", Name, "--weight", "2.5");

        Assert.Matches(
            @"^Service +Class +Weight.*\n\[red]a/b\?\[/]  elastic +2.5 +0 Mbps +0 Mbps +10.1.8.0/24\n$", await swan.OutAsync("services"));
        await swan.OutAsync("services", "remove", Name);
        Assert.Equal("[]\n", await swan.OutAsync("services", "--json", "list"));
        Assert.Equal(2, (await swan.RunAsync("services", "remove", Name)).ExitCode);
    }

    [Fact]
    public async Task Before_any_round_services_are_listed_without_figures()
    {
        await using var empty = await SecuredServer.StartAsync(new());
        var url = empty.Server.Urls.First();
        await OperatedServer.RunAsync(url, [], "services", "set", "early", "--class", "elastic");

        Assert.Matches(@"\nearly +elastic +1 +- +-\n\z", (await OperatedServer.RunAsync(url, [], "services")).Out);
    }

    [Fact]
    public async Task Control_characters_from_the_server_reach_no_terminal()
    {
        await swan.OutAsync("apply", _folder.Write("p.yaml", """pause: {by: "\e[2Jeve", since: 2026-01-01}"""));

        Assert.Contains(@"by \u001b[2Jeve since 2026-01-01T00:00:00Z", await swan.OutAsync("status"));
    }

    [Fact]
    public async Task A_token_is_printed_alone_and_works_within_its_role_until_it_is_revoked()
    {
        var token = await swan.OutAsync("tokens", "create", "grafana", "--role", "viewer");
        var file = _folder.Write("token", token);
        var id = Regex.Match(await swan.OutAsync("tokens"), @"(\w+)  grafana").Groups[1].Value;

        Assert.Matches(@"\Aswan_\S+\n\z", token);
        await swan.OutAsync("status", "--token-file", file);
        Assert.Equal(
            new(2, "", $"error: the token in {file} has a role that may not do this; use an admin's\n"),
            await swan.RunAsync("pause", "--token-file", file));
        Assert.DoesNotContain(token.Trim(), (await swan.RunAsync("tokens", "revoke", token.Trim())).Error + swan.Server.Logged());
        await swan.OutAsync("tokens", "revoke", id);
        Assert.Contains("expired or revoked", (await swan.RunAsync("status", "--token-file", file)).Error);
    }

    [Fact]
    public async Task Without_the_authority_or_a_token_the_cure_is_named()
    {
        Assert.Contains("--ca", (await OperatedServer.RunAsync(swan.Url, [], "status")).Error);
        Assert.Equal(
            new(2, "", $"error: {swan.Url} asks for a token; set SWAN_TOKEN, or give --token-file\n"),
            await OperatedServer.RunAsync(swan.Url, [], "status", "--ca", swan.AuthorityFile));
    }

    [Fact]
    public async Task Following_events_prints_each_once_and_ends_quietly_when_its_reader_does()
    {
        await swan.OutAsync("services", "set", "followed", "--class", "elastic");
        using var pipeline = ChildProcess.Start(
            "bash",
            "-c",
            """set -o pipefail; dotnet "$@" | sed -u 2q""",
            "bash",
            typeof(SwanCommand).Assembly.Location,
            "events", "--follow", "--json", "--service", "followed",
            "--server", swan.Url, "--ca", swan.AuthorityFile, "--token-file", _folder.Write("token", SecuredServer.Admin));

        Assert.Contains("added service", await pipeline.ReadLineAsync());
        await swan.OutAsync("services", "remove", "followed");
        var outcome = await pipeline.FinishAsync();

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal("first admin removed service 'followed'.", Json(outcome.Out).GetProperty("message").GetString());
        Assert.Matches(
            @"\A\S+Z  information  change: first admin removed service 'followed'.\n\z",
            await swan.OutAsync("events", "--kind", "change", "--limit", "1", "--since", "1h"));
    }

    [Fact]
    public async Task A_drain_is_priced_and_waited_for_under_traffic()
    {
        await using var system = await LiveSystem.StartAsync(
            "sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 100}, {from: a, to: b, capacity: 300}]",
            "source,destination,rate\na,b,900");
        await system.AfterRoundsAsync(1);

        Assert.Matches("background +1 +900 Mbps +400 Mbps", (await RunAsync("services")).Out);
        Assert.Equal(
            "Without link 'a>b' the network would lose 100 Mbps background of the 400 Mbps it carries.\n",
            (await RunAsync("drain", "a>b", "--dry-run")).Out);
        Assert.Equal(new(0, "", "Nothing is drained.\n"), await RunAsync("drain"));
        Assert.Equal(new(0, "The link 'a>b' is drained.\n", ""), await RunAsync("drain", "a>b", "--wait"));
        Assert.Equal(0, system.Network.Observer.LoadMbps("a>b"));
        Assert.Equal(1, (await RunAsync("drain", "a>b#2", "--timeout", "1ms")).ExitCode);
        Assert.Equal(0, (await RunAsync("undrain", "b>a")).ExitCode);
        Assert.Matches(@"\AKind.*\nlink  a>b#2  drain.*\n\z", (await RunAsync("drain")).Out);

        Task<Outcome> RunAsync(params string[] args) => OperatedServer.RunAsync(system.Server.Urls.First(), [], args);
    }

    private static JsonElement Json(string text) => JsonSerializer.Deserialize<JsonElement>(text);
}
