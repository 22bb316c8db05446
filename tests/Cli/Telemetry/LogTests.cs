using System.Reflection;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using SwanOrleans.Cli.Serve;
using SwanOrleans.Grains;
using SwanOrleans.Grains.Events;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Tests.Telemetry;

[Collection(nameof(RecordedRun))]
public sealed class LogTests(RecordedRun run)
{
    private const string Awkward = "a\"}\r\n{\"level\": \"critical\"}\u2028\u001b[2J {Count}";

    [Fact]
    public void A_JSON_line_has_the_silo_the_event_and_its_fields_and_text_stays_text()
    {
        var line = JsonElement.Parse(LineOf(isJson: true, Awkward, 2.5));

        string[] keys = ["silo", "level", "event", "traceId"];
        Assert.Equal(["one", "warning", "7", ""], keys.Select(key => $"{line.GetProperty(key)}"));
        Assert.Equal($"{Awkward} has 3 of 2.5.", line.GetProperty("message").GetString());
        Assert.Equal(
            JsonSerializer.Serialize(new { serviceName = Awkward, count = 3, share = 2.5 }), line.GetProperty("fields").GetRawText());
    }

    [Fact]
    public void An_events_line_names_its_subjects() => Assert.Contains(
        """{"kind":"switch-lost","switch":"s1"}""", run.Log.Select(line => line.GetProperty("fields").GetRawText()));

    [Fact]
    public void What_JSON_cannot_hold_does_not_lose_the_line() => Assert.Equal(
        """{"serviceName":"\uFFFD","count":3,"share":"NaN"}""",
        JsonElement.Parse(LineOf(isJson: true, "\ud800", double.NaN)).GetProperty("fields").GetRawText());

    [Fact]
    public void A_text_line_has_no_control_characters() => Assert.DoesNotContain(LineOf(isJson: false, Awkward, 1), char.IsControl);

    [Fact]
    public void Each_event_of_a_silo_has_an_id_of_its_own()
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;
        var events = (from owner in (Type[])[typeof(ControlOptions), typeof(SwanServer), typeof(LineLogs)]
                      from type in owner.Assembly.GetTypes()
                      from method in type.GetMethods(Any | BindingFlags.DeclaredOnly)
                      from message in method.GetCustomAttributes<LoggerMessageAttribute>()
                      group $"{type.Name}.{method.Name}" by message.EventId).ToList();

        Assert.NotEmpty(events);
        Assert.Empty(events.Where(id => id.Key is <= 0 or EventLog.LogId || id.Count() > 1).SelectMany(id => id));
    }

    private static string LineOf(bool isJson, string name, double share)
    {
        using var output = new StringWriter();
        using (var logs = new LineLogs(output, "one", isJson, LogLevel.Information))
        {
            LoggerMessage.Define<string, int, double>(LogLevel.Warning, 7, "{ServiceName} has {Count} of {Share}.")(
                logs.CreateLogger("SwanOrleans.Test"), name, 3, share, null);
        }

        return Assert.Single(output.ToString().TrimEnd().Split('\n'));
    }
}
