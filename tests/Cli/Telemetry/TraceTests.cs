using System.CommandLine;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Tests.Telemetry;

[Collection(nameof(RecordedRun))]
public sealed class TraceTests(RecordedRun run)
{
    private readonly List<Span> _spans = [.. run.Collector.Spans];

    [Fact]
    public void A_round_is_a_trace_of_its_phases_with_the_batches_in_its_update()
    {
        var root = RoundThat("finished");
        var phases = ChildrenOf(root);
        var batches = ChildrenOf(phases[2]).FindAll(span => span.Name == "switch batch");

        Assert.Equal(("round", "", null), (root.Name, root.Parent, root.Error));
        Assert.Equal(("1", "1"), (root.Tags["swan.round.number"], root.Tags["swan.epoch"]));
        Assert.Matches("^(period|intent|switch|demand)$", root.Tags["swan.round.cause"]);
        Assert.Equal(["survey", "plan", "update", "excess"], phases.Select(phase => phase.Name));
        Assert.Equal(phases[..^1].Select(phase => phase.EndNs), phases[1..].Select(phase => phase.StartNs));
        Assert.Equal(RecordedRun.Sites, batches.DistinctBy(batch => batch.Tags["swan.switch"]).Count());
        Assert.All(batches, batch => Assert.InRange(batch.EndNs, batch.StartNs + 1, phases[2].EndNs));
        Assert.Equal(("swan", RecordedRun.Silo), (run.Collector.Resource["service.name"], run.Collector.Resource["service.instance.id"]));
    }

    [Fact]
    public void A_failed_round_has_its_reason_the_switch_to_blame_and_its_line_in_the_log()
    {
        var root = RoundThat("failed");

        Assert.StartsWith("Switch s1", root.Error, StringComparison.Ordinal);
        Assert.Equal(
            ["s1"],
            _spans.Where(span => span.Trace == root.Trace && span != root && span.Error is not null)
                .Select(span => span.Tags["swan.switch"]).Distinct());
        Assert.Contains(run.Log, line =>
            $"{line.GetProperty("traceId")}" == root.Trace && $"{line.GetProperty("message")}".Contains(root.Error!));
        Assert.Contains(run.Collector.Logs, log => log.Trace == root.Trace && log.Message.Contains(root.Error!));
    }

    [Fact]
    public void Metrics_are_sent_too_and_no_span_or_log_for_a_request()
    {
        Assert.Contains("swan.rounds", run.Collector.Metrics);
        Assert.All(_spans.GroupBy(span => span.Trace), trace => Assert.Single(trace, span => span.Name == "round"));
        Assert.DoesNotContain(run.Collector.Logs, log => log.Scope.StartsWith("Microsoft.AspNetCore.Routing", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(null, null, null)]
    [InlineData(null, "", null)]
    [InlineData(null, "http://127.0.0.1:1/", "http://127.0.0.1:1/")]
    [InlineData("https://127.0.0.1:2/otlp", "http://127.0.0.1:1/", "https://127.0.0.1:2/otlp")]
    public void The_collector_is_the_flags_or_else_the_standard_variables_or_else_none(string? flag, string? variable, string? expected) =>
        Assert.Equal(expected, ReadCollector(flag, variable)?.AbsoluteUri);

    [Theory]
    [InlineData("collector:4318", null, "--otlp")]
    [InlineData(null, "/v1/traces", "OTEL_EXPORTER_OTLP_ENDPOINT")]
    public void A_collector_that_is_no_URL_is_refused(string? flag, string? variable, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => ReadCollector(flag, variable)).Message, StringComparison.Ordinal);

    private static Uri? ReadCollector(string? flag, string? variable)
    {
        var otlp = new OtlpFlag(name => name == "OTEL_EXPORTER_OTLP_ENDPOINT" ? variable : null);
        return otlp.Read(new Command("serve") { otlp.Option }.Parse(flag is null ? [] : ["--otlp", flag]));
    }

    private Span RoundThat(string outcome) => _spans.First(span => span.Tags.GetValueOrDefault("swan.round.outcome") == outcome);

    private List<Span> ChildrenOf(Span parent) =>
        [.. _spans.Where(span => (span.Trace, span.Parent) == (parent.Trace, parent.Id)).OrderBy(span => span.StartNs)];
}
