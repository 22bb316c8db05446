using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Brokers;

/// <summary>What has passed through a lane since the controller last asked.</summary>
internal sealed class LaneMeter(TimeSpan startedAt)
{
    private const int MostHosts = 16;

    private readonly Dictionary<string, HostExcess> _excesses = [];
    private TimeSpan _since = startedAt;
    private TimeSpan _at = startedAt;
    private double _allocatedMegabits;
    private double _silentMegabits;

    public double SentMegabits { get; set; }

    public bool IsEmpty => _allocatedMegabits + _silentMegabits + SentMegabits == 0 && _excesses.Count == 0;

    /// <summary>The two rates have held since the last call.</summary>
    public void Advance(TimeSpan now, double allocationMbps, double silentMbps)
    {
        // A lane that a request brings is a moment younger than that request.
        var seconds = Math.Max(0, (now - _at).TotalSeconds);
        _allocatedMegabits += allocationMbps * seconds;
        _silentMegabits += Math.Max(0, silentMbps) * seconds;
        _at = now > _at ? now : _at;
    }

    /// <param name="excess">Null for a host that keeps to its grant, or has gone.</param>
    public void Note(string host, (double SentMbps, double GrantedMbps)? excess)
    {
        if (excess is var (sentMbps, grantedMbps))
        {
            _excesses[host] = new(host, sentMbps, grantedMbps, IsOngoing: true);
            if (_excesses.Count > MostHosts)
            {
                _excesses.Remove(WorstFirst().Last().Host);
            }
        }
        else if (_excesses.Count > 0 && _excesses.GetValueOrDefault(host) is { IsOngoing: true } ended)
        {
            _excesses[host] = ended with { IsOngoing = false };
        }
    }

    /// <summary>Fills the figures in, and starts again. A host that is still above its grant stays listed.</summary>
    public LaneReport Drain(LaneReport report)
    {
        report = report with
        {
            Span = _at - _since,
            AllocatedMegabits = _allocatedMegabits,
            SentMegabits = SentMegabits,
            SilentMegabits = _silentMegabits,
            Excesses = _excesses.Count == 0 ? [] : [.. WorstFirst()],
        };
        (_since, _allocatedMegabits, SentMegabits, _silentMegabits) = (_at, 0, 0, 0);
        foreach (var ended in report.Excesses.Where(excess => !excess.IsOngoing))
        {
            _excesses.Remove(ended.Host);
        }

        return report;
    }

    /// <summary>Goes on from the figures that an earlier activation had not yet reported.</summary>
    public void Resume(LaneReport report) => (_since, _allocatedMegabits, SentMegabits, _silentMegabits) =
        (_at - report.Span, report.AllocatedMegabits, report.SentMegabits, report.SilentMegabits);

    private IEnumerable<HostExcess> WorstFirst() =>
        _excesses.Values.OrderByDescending(excess => (excess.IsOngoing, excess.SentMbps - excess.GrantedMbps));
}
