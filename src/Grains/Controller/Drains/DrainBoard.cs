using SwanOrleans.Contracts;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>What operators are told of their drains. A round posts here before it sends anything that could undo one.</summary>
internal sealed class DrainBoard(NetworkEvents events)
{
    /// <summary>One should do. The limit keeps a drain that makes no progress from running rounds back to back.</summary>
    private const int MostChecks = 3;

    private const string Paused = "The controller is paused, and the drain waits until it resumes.";

    private Dictionary<Drain, DrainStatus> _posted = [];
    private Network? _network;
    private string? _failure;
    private int _checks;

    /// <summary>A round that starts without a drain may undo it, so its verdict must not show if the drain is asked for again.</summary>
    public void RoundStarted(OperatorIntent intent) => _posted = _posted.Where(posted => intent.Drains.Contains(posted.Key)).ToDictionary();

    public void Post(OperatorIntent intent, DrainProgress progress)
    {
        var posted = intent.Drains.ToDictionary(drain => drain, progress.Of);
        foreach (var (drain, status) in posted.Except(_posted))
        {
            _checks = 0;
            if (status.Reason is { } reason)
            {
                events.DrainStuck(drain, reason);
            }
            else if (status.State == WireState.Drained)
            {
                events.DrainDone(drain);
            }
        }

        (_posted, _network) = (posted, intent.Network);
    }

    public void RoundFailed(Exception failure) => _failure = $"The last round stopped. {failure.Message}";

    /// <returns>Whether another round should read the tables, to confirm what this one has moved.</returns>
    public bool RoundFinished()
    {
        _failure = null;
        return _posted.Values.Any(IsMoving) && ++_checks <= MostChecks;
    }

    public ImmutableArray<DrainStatus> Read(OperatorIntent intent) =>
    [
        .. from drain in intent.Drains
           let status = (intent.Network == _network ? _posted.GetValueOrDefault(drain) : null)
               ?? new(drain.Kind, drain.Name, WireState.Draining, null)
           select intent.Pause is not null && status.State != WireState.Drained ? status with { Reason = Paused }
               : IsMoving(status) ? status with { Reason = _failure } : status,
    ];

    private static bool IsMoving(DrainStatus status) => status is { State: WireState.Draining, Reason: null };
}
