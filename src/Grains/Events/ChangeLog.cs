using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;

namespace SwanOrleans.Grains.Events;

/// <summary>The records of changes. They are kept beside what was changed, since <see cref="EventLog"/> stores a moment late.</summary>
public static partial class ChangeLog
{
    public const string Kind = "change";
    public const int Capacity = 500;

    public static ImmutableArray<Change> Append(ImmutableArray<Change> changes, Change change) =>
        [.. changes.TakeLast(Capacity - 1), change];

    public static NetworkEvent ToEvent(this Change change)
    {
        var subjects = change.Subjects.ToImmutableSortedDictionary(StringComparer.Ordinal).SetItem("by", change.By.Name);
        return new(
            change.Id,
            change.Time,
            Kind,
            Severity.Information,
            $"{change.By.Name} {change.What}.",
            change.By.TokenId is { } id ? subjects.SetItem("byToken", id) : subjects);
    }

    public static void LogChange(this ILogger logger, Change change)
    {
        var (by, what) = (Printable.Escape(change.By.Name), Printable.Escape(change.What));
        Log(logger, by, change.By.TokenId ?? "none", what);
    }

    [LoggerMessage(602, LogLevel.Information, "change: {By} (token {TokenId}) {What}.")]
    private static partial void Log(ILogger logger, string by, string tokenId, string what);
}
