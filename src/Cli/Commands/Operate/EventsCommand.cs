using System.CommandLine;
using System.Text.Json;
using Spectre.Console;
using SwanOrleans.Cli.Input;
using SwanOrleans.Cli.Output;
using SwanOrleans.Cli.Remote;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Events;

namespace SwanOrleans.Cli.Commands;

internal sealed class EventsCommand
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly Option<string?>[] _filters =
    [
        new("--kind") { Description = "Only events of this kind, such as change.", HelpName = "KIND" },
        new("--service") { Description = "Only those that concern this service.", HelpName = "NAME" },
        new("--by") { Description = "Only the changes that this caller made.", HelpName = "NAME" },
    ];

    private readonly Option<DateTimeOffset> _since = SharedOptions.Parsed<DateTimeOffset>(
        "--since",
        "Only those since this time, or this long ago.",
        "a time such as 2026-03-01T14:00Z, or a duration such as 30m",
        text => Timestamps.TryParse(text, out var time) ? time
            : Units.TryParseDuration(text, out var ago) ? TimeProvider.System.GetUtcNow() - ago
            : null);
    private readonly Option<int> _limit =
        SharedOptions.Count("--limit", "How many of the latest to show. [default: 20, or all with --since]", EventLog.Capacity);
    private readonly Option<bool> _follow = new("--follow", "-f") { Description = "Go on printing new events until Ctrl-C." };

    public static Command Create(Terminal terminal)
    {
        var events = new EventsCommand();
        var command = new Command("events", "Show what has happened and who changed what, oldest first.");
        Array.ForEach<Option>([.. events._filters, events._since, events._limit, events._follow], command.Add);
        return new RemoteCommands(terminal).Top(command, events.RunAsync);
    }

    private static async Task<List<Fetched>> FetchAsync(Session session, string route) =>
    [
        .. (await session.Api.GetAsync(route)).As<JsonElement[]>().Reverse()
            .Select(json => new Fetched(json.Deserialize<NetworkEvent>(Answer.Options)!, json)),
    ];

    private static void Write(Session session, Fetched fetched) => session.Report(fetched.Json, () =>
    {
        var (_, time, kind, severity, message, _) = fetched.Event;
        Color? colour = severity == Severity.Warning ? Color.Yellow : null;
        session.Terminal.WriteText($"{Wording.Time(time)}  {Wording.Word(severity),-11}  {kind}: {message}", colour);
    });

    /// <summary>It goes by ids and not by time, since another silo's event may be stored after a later one of this silo.</summary>
    private static async Task FollowAsync(Session session, string route, List<Fetched> known)
    {
        var seen = known.Select(fetched => fetched.Event.Id).ToHashSet();
        for (var isFailing = false; !session.Terminal.IsOutputClosed();)
        {
            await Task.Delay(Period, session.Cancellation);
            try
            {
                var latest = await FetchAsync(session, route);
                latest.FindAll(fetched => seen.Add(fetched.Event.Id)).ForEach(fetched => Write(session, fetched));
                isFailing = false;
            }
            catch (ApiException failure) when (failure.IsPassing)
            {
                if (!isFailing)
                {
                    session.Terminal.Warn("the server does not answer; new events will follow when it does");
                }

                isFailing = true;
            }
        }
    }

    private async Task RunAsync(Session session)
    {
        var (parsed, since) = (session.Parsed, session.Parsed.GetOptional(_since));
        var terms = _filters.Select(filter => (Key: filter.Name[2..], Value: parsed.GetValue(filter)))
            .Append((Key: "from", Value: since is { } time ? Timestamps.Format(time) : null))
            .Where(term => term.Value is not null);
        var route = $"events?{string.Join('&', terms.Select(term => $"{term.Key}={Uri.EscapeDataString(term.Value!)}"))}";
        var known = await FetchAsync(session, route);
        known.TakeLast(parsed.GetOptional(_limit) ?? (since is null ? 20 : known.Count)).ToList().ForEach(one => Write(session, one));
        try
        {
            await (parsed.GetValue(_follow) ? FollowAsync(session, route, known) : Task.CompletedTask);
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
        {
            // Ctrl-C is how following ends.
        }
    }

    private sealed record Fetched(NetworkEvent Event, JsonElement Json);
}
