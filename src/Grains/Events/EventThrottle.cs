using Microsoft.Extensions.Logging;

namespace SwanOrleans.Grains.Events;

/// <summary>
/// Keeps a flapping link or a mass outage from pushing all else out of the event log. Each kind may add a burst of events, and then one a
/// minute, which sums up those that were held back. Each of those is still a line in the silo's log.
/// </summary>
public sealed partial class EventThrottle(EventLog log, TimeProvider time, ILogger<EventThrottle> logger) : IDisposable
{
    public const int Burst = 20;

    private const int MostNames = 5;

    public static readonly TimeSpan Gap = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly long _startedAt = time.GetTimestamp();
    private readonly Dictionary<string, TimeSpan> _paidUntil = [];
    private readonly Dictionary<string, Backlog> _backlogs = [];

    private TimeSpan Now => time.GetElapsedTime(_startedAt);

    /// <param name="subject">What it concerns. One without a name is left out.</param>
    public void Add(string kind, Severity severity, string message, (string Key, string? Name) subject)
    {
        lock (_gate)
        {
            var wait = _paidUntil.GetValueOrDefault(kind) - ((Burst - 1) * Gap) - Now;
            if (!_backlogs.TryGetValue(kind, out var backlog))
            {
                if (wait <= TimeSpan.Zero)
                {
                    Pay(kind);
                    log.Add(kind, severity, message, subject);
                    return;
                }

                backlog = _backlogs[kind] = new(time.CreateTimer(_ => SumUp(kind, severity), null, wait, Timeout.InfiniteTimeSpan));
            }

            (backlog.Count, backlog.Last) = (backlog.Count + 1, (message, subject));
            backlog.Names.UnionWith(subject.Name is null ? [] : [subject.Name]);
        }

        LogHeldBack(logger, kind, message);
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _backlogs.Values.ToList().ForEach(backlog => backlog.Timer.Dispose());
            _backlogs.Clear();
        }
    }

    [LoggerMessage(610, LogLevel.Information, "{Kind}: {Sentence}")]
    private static partial void LogHeldBack(ILogger logger, string kind, string sentence);

    private void Pay(string kind) => _paidUntil[kind] = (_paidUntil.GetValueOrDefault(kind) is var paid && paid > Now ? paid : Now) + Gap;

    private void SumUp(string kind, Severity severity)
    {
        lock (_gate)
        {
            if (_backlogs.Remove(kind, out var backlog))
            {
                backlog.Timer.Dispose();
                Pay(kind);
                var (names, (message, subject)) = (backlog.Names, backlog.Last);
                var others = names.Count > MostNames ? $" and {names.Count - MostNames} others" : "";
                var whom = names.Count > 0 ? $", for {string.Join(", ", names.Take(MostNames))}{others}" : "";
                var summary = $"Held back: {backlog.Count} of this kind{whom}. The last: {message}";
                log.Add(kind, severity, summary, names.Count == 1 ? [subject] : []);
            }
        }
    }

    private sealed class Backlog(ITimer timer)
    {
        public ITimer Timer => timer;

        public int Count { get; set; }

        public SortedSet<string> Names { get; } = new(StringComparer.Ordinal);

        public (string Message, (string Key, string? Name) Subject) Last { get; set; }
    }
}
