using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Lab;
using YamlDotNet.RepresentationModel;

namespace SwanOrleans.Cli.Tests.Telemetry;

/// <summary>The alert rules and the Grafana dashboard, against promtool and against what a server exports.</summary>
[Collection(nameof(RecordedRun))]
public sealed partial class MonitoringFileTests(RecordedRun run)
{
    /// <summary>Prometheus adds these.</summary>
    private static readonly string[] TargetLabels = ["job", "instance"];

    private static List<(string Name, string Query, string Summary, string Runbook)> Alerts
    {
        get
        {
            var yaml = new YamlStream();
            yaml.Load(new StringReader(File.ReadAllText(PathOf("alerts.yaml"))));
            return
            [
                .. from rule in yaml.Documents[0].AllNodes.OfType<YamlMappingNode>()
                   where rule.Children.ContainsKey("alert")
                   select ($"{rule["alert"]}", $"{rule["expr"]}", $"{rule["annotations"]["summary"]}", $"{rule["annotations"]["runbook"]}"),
            ];
        }
    }

    private static List<(string Query, string Legend)> Panels =>
    [
        .. from panel in JsonNode.Parse(File.ReadAllText(PathOf("grafana.json")))!["panels"]!.AsArray()
           from target in panel["targets"]?.AsArray() ?? []
           select ($"{target["expr"]}", $"{target["legendFormat"]}"),
    ];

    [Theory]
    [InlineData("check", "alerts.yaml")]
    [InlineData("test", "alerts.test.yaml")]
    public Task Promtool_passes_the_rules(string verb, string file) => PromtoolAsync($"{verb} rules", PathOf(file));

    [Fact]
    public Task Promtool_passes_what_a_server_exports() => PromtoolOnAsync("check metrics <", run.Troubled.Text);

    [Fact]
    public Task Every_query_of_the_dashboard_is_PromQL() => PromtoolOnAsync("check rules", JsonSerializer.Serialize(new
    {
        groups = Panels.Select((panel, n) => new
        {
            name = $"{n}",
            rules = new[] { new { record = $"query_{n}", expr = panel.Query.Replace("$__rate_interval", "1m", StringComparison.Ordinal) } },
        }),
    }));

    [Fact]
    public void Every_alert_is_seen_to_fire_and_is_in_the_manual_with_an_entry_in_the_runbook() => Assert.All(Alerts, alert =>
    {
        var (page, anchor) = (alert.Runbook.Split('#')[0], alert.Runbook.Split('#')[1]);
        Assert.Contains($"alertname=\"{alert.Name}\"", File.ReadAllText(PathOf("alerts.test.yaml")), StringComparison.Ordinal);
        Assert.Contains($"[`{alert.Name}`](runbook.md#{anchor})", TextOf("docs/monitoring.md"), StringComparison.Ordinal);
        Assert.Contains($"\n### {anchor.Replace('-', ' ')}\n", TextOf(page), StringComparison.OrdinalIgnoreCase);

        static string TextOf(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));
    });

    [Fact]
    public void Every_metric_label_and_value_that_is_named_is_exported() => Assert.All(
        Alerts.Select(alert => (alert.Query, Legend: alert.Summary)).Concat(Panels),
        use =>
        {
            var selectors = Selector().Matches(use.Query);
            Assert.NotEmpty(selectors);
            Assert.All(selectors, AssertExported);
            Assert.Subset(
                selectors.SelectMany(selector => run.Troubled.Of(selector.Groups["metric"].Value))
                    .SelectMany(series => series.Labels.Keys).Concat(TargetLabels).ToHashSet(),
                LabelUse().Matches($"{use.Query} {use.Legend}").SelectMany(match => match.Groups["label"].Captures)
                    .Select(label => label.Value).ToHashSet());
        });

    private static string PathOf(string file) => Path.Combine(Repository.Root, "deploy", "monitoring", file);

    private static async Task PromtoolOnAsync(string command, string text)
    {
        using var folder = new ScratchFolder();
        var path = Path.Combine(folder.Path, "input");
        await File.WriteAllTextAsync(path, text);
        await PromtoolAsync(command, path);
    }

    private static async Task PromtoolAsync(string command, string path)
    {
        Assert.SkipWhen(Programs.Find("promtool") is null, "Needs promtool, which comes with Prometheus, on the PATH.");
        var outcome = await ChildProcess.RunAsync("sh", "-c", $"promtool {command} \"$0\"", path);
        Assert.True(outcome.ExitCode == 0, outcome.Out + outcome.Error);
    }

    [GeneratedRegex("""(?<metric>\b(swan|dotnet)_\w+)(\{((?<label>\w+)[=!~]+"(?<values>[^"]*)"(, )?)*\})?""")]
    private static partial Regex Selector();

    /// <summary>In a grouping, in a legend or in a summary.</summary>
    [GeneratedRegex(@"\b(by|on) \(((?<label>\w+)(, )?)+\)|\{\{(?<label>\w+)\}\}|\$labels\.(?<label>\w+)")]
    private static partial Regex LabelUse();

    private void AssertExported(Match selector)
    {
        var series = run.Troubled.Of(selector.Groups["metric"].Value).ToList();
        Assert.NotEmpty(series);
        foreach (var (label, values) in selector.Groups["label"].Captures.Zip(selector.Groups["values"].Captures))
        {
            if (!TargetLabels.Contains(label.Value))
            {
                Assert.Subset(series.Select(one => one.Labels[label.Value]).ToHashSet(), values.Value.Split('|').ToHashSet());
            }
        }
    }
}
