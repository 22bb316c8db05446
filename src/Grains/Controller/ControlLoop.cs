using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

/// <summary>Runs rounds as they fall due, interrupts one when the network changes, and tries again after a failure.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class ControlLoop(
    RoundRunner rounds, Func<Task<OperatorIntent>> readIntent, ControlOptions options, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(10);

    /// <summary>Switches tend to connect together, and one round can serve them all.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    private readonly RoundTrigger _trigger = new(options.Period, time);
    private CancellationTokenSource? _running;
    private Network? _runningOn;
    private (Network? Network, long Since) _awaited;
    private TimeSpan _retry = FirstRetry;

    public event Action<RoundSummary>? RoundFinished;

    /// <summary>False until the view of the network has been rebuilt, or found to be empty.</summary>
    public bool IsActive { get; private set; }

    public RoundSummary? LastRound { get; private set; }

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
        rounds.ViewRebuilt += () => IsActive = true;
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
        var startedAt = time.GetTimestamp();
        var intent = await readIntent().WaitAsync(cancellationToken);
        if (intent.Network is not { } network)
        {
            IsActive = true;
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

        if (LastRound is null)
        {
            _trigger.RestartPeriod();
        }

        LastRound = await rounds.RunAsync(cause, intent, view, startedAt, cancellationToken);
        if (rounds.WantsAnother)
        {
            _trigger.Request(RoundCause.Retry, TimeSpan.Zero);
        }

        if (rounds.NextChance is { } delay)
        {
            _trigger.Request(RoundCause.Switch, delay);
        }

        RoundFinished?.Invoke(LastRound);
    }
}
