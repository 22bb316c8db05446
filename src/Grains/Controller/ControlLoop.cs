using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

/// <summary>Runs rounds as they fall due, interrupts one when the network changes, and tries again after a failure.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class ControlLoop(
    RoundRunner rounds, Authority authority, Func<OperatorIntent> readIntent, ControlOptions options, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(10);

    /// <summary>Switches tend to connect together, and one round can serve them all.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan BetweenReadings = TimeSpan.FromMilliseconds(500);

    private readonly RoundTrigger _trigger = new(options.Period, time);
    private CancellationTokenSource? _running;
    private Network? _runningOn;
    private (Network? Network, long Since) _awaited;
    private TimeSpan _retry = FirstRetry;
    private RoundSummary? _lastRound;

    public event Action<RoundSummary>? RoundFinished;

    /// <summary>The view of the network has been rebuilt, or found to be empty, or a round has finished.</summary>
    public event Action? Progressed;

    /// <summary>The plan in force. Until a round has finished after a takeover, it is the plan that is being put in force.</summary>
    public Plan? Plan => _lastRound?.Plan ?? (rounds.Finished > 0 ? rounds.Planned : null);

    /// <summary>What failed for want of that silo can be tried at once, and its switches get time to connect to another.</summary>
    public void SiloLost()
    {
        (_retry, _awaited) = (FirstRetry, default);
        _trigger.Request(RoundCause.Switch);
    }

    public void RequestRound(RoundCause cause)
    {
        _trigger.Request(cause, cause == RoundCause.Switch ? Gathering : TimeSpan.Zero);
        if (cause == RoundCause.Link)
        {
            _running?.Cancel();
        }
    }

    /// <summary>Interrupts a round that is for another network, as it could raise rates on capacity that is gone.</summary>
    public void Follow(Network? network)
    {
        if (_runningOn is not null && _runningOn != network)
        {
            _trigger.Request(RoundCause.Intent);
            _running?.Cancel();
        }
    }

    /// <summary>
    /// A host that has nothing is served at once. One that wants more waits a little, so that rounds do not run back to back.
    /// </summary>
    public void DemandGrew(bool isNew) => _trigger.RequestSpaced(RoundCause.Demand, isNew ? TimeSpan.Zero : options.DemandGap);

    public async Task RunAsync(CancellationToken stopping)
    {
        rounds.ViewRebuilt += () => Progressed?.Invoke();
        while (await _trigger.NextAsync(stopping) is { } cause)
        {
            using var running = _running = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            try
            {
                await RunRoundAsync(cause, running.Token);
                _retry = FirstRetry;
            }
            catch (Exception) when (running.IsCancellationRequested)
            {
                logger.RoundInterrupted();
            }
            catch (Exception failure)
            {
                logger.RoundFailed(failure, _retry);
                _trigger.Request(RoundCause.Retry, _retry);
                _retry = _retry * 2 < LongestRetry ? _retry * 2 : LongestRetry;
            }
            finally
            {
                (_running, _runningOn) = (null, null);
            }
        }
    }

    private async Task RunRoundAsync(RoundCause cause, CancellationToken cancellationToken)
    {
        await authority.ReachAsync(0, cancellationToken);
        var startedAt = time.GetTimestamp();
        var intent = readIntent();
        if (intent.Network is not { } network)
        {
            Progressed?.Invoke();
            return;
        }

        _runningOn = network;
        var view = await rounds.SurveyAsync(intent, network, cancellationToken);
        _awaited = _awaited.Network == network ? _awaited : (network, startedAt);
        var graceLeft = options.ConnectGrace - time.GetElapsedTime(_awaited.Since);
        if (graceLeft > TimeSpan.Zero && view.Reports.Values.Any(report => report.Table is null))
        {
            // Each switch asks for a round as it connects.
            _trigger.Request(RoundCause.Switch, graceLeft);
            return;
        }

        foreach (var silent in view.Reports.Values.Where(report => !report.IsReachable))
        {
            logger.SwitchOutOfReach(silent.Name);
        }

        if (_lastRound is null)
        {
            _trigger.RestartPeriod();
        }

        if (await rounds.RunAsync(cause, intent, view, startedAt, cancellationToken) is not { } summary)
        {
            await Task.Delay(BetweenReadings, time, cancellationToken);
            _trigger.Request(cause);
            return;
        }

        _lastRound = summary;
        if (rounds.WantsAnother)
        {
            _trigger.Request(RoundCause.Retry, TimeSpan.Zero);
        }

        if (rounds.NextChance is { } delay)
        {
            _trigger.Request(RoundCause.Switch, delay);
        }

        Progressed?.Invoke();
        RoundFinished?.Invoke(summary);
    }
}
