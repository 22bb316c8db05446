using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Pacing;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.TopUps;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller;

/// <summary>Takes each round from its survey to its end, and asks for the rounds that must follow it.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class ControlLoop(
    Surveyor surveyor,
    RoundRunner rounds,
    TopUpRunner topUps,
    RoundPacer pacer,
    Authority authority,
    Func<OperatorIntent> readIntent,
    LinkWatch links,
    DrainBoard drains,
    TimeProvider time)
{
    private OperatorIntent? _runningOn;
    private bool _isUpdating;

    public event Action<RoundSummary>? RoundFinished;

    /// <summary>The view of the network has been rebuilt, or found to be empty, or a round has finished.</summary>
    public event Action? Progressed;

    /// <summary>The plan in force. Until a round has finished after a takeover, it is the plan that is being put in force.</summary>
    public Plan? Plan => Board.Situation?.Plan ?? (rounds.Finished > 0 ? rounds.Planned : null);

    public required ControllerBoard Board { get; init; }

    public RoundPacer Pacer => pacer;

    public TopUpDesk TopUps { get; } = new(topUps.RunAsync, time);

    /// <summary>What failed for want of that silo can be tried at once, and its switches get time to connect to another.</summary>
    public void SiloLost()
    {
        surveyor.AwaitSwitches();
        Pacer.ForgetFailures();
        Pacer.Trigger.Request(RoundCause.Switch);
    }

    /// <inheritdoc cref="ISiloControllerGrain.SwitchHeard"/>
    public void SwitchHeard(string switchName, ImmutableHashSet<uint>? downPorts, bool needsSurvey)
    {
        Pacer.LinksChanged(links.Hear(switchName, downPorts), switchName);
        RequestRelease();
        if (needsSurvey)
        {
            Pacer.RequestRound(RoundCause.Switch);
        }

        // It may be back with empty tables, and would lose traffic for as long as the running round waits for a host.
        if (needsSurvey && downPorts is not null)
        {
            Pacer.InterruptOnceFor(switchName);
        }
    }

    /// <summary>
    /// Interrupts a round for another network: it could raise rates on capacity that is gone. A pause interrupts only one that has sent
    /// nothing, since halfway through an update a link may be above its capacity, and would stay so.
    /// </summary>
    public void Follow(OperatorIntent intent)
    {
        if (_runningOn is { } running && (running.Network, running.Pause) != (intent.Network, intent.Pause))
        {
            Pacer.Trigger.Request(RoundCause.Intent);
            if (running.Network != intent.Network || !_isUpdating)
            {
                Pacer.Interrupt();
            }
        }
    }

    public Task RunAsync(CancellationToken stopping)
    {
        rounds.ViewRebuilt += () => Progressed?.Invoke();
        rounds.Decided += (_, _, _, _) => _isUpdating = true;
        topUps.Changed += Board.ToppedUp;
        Pacer.RoundFailed += drains.RoundFailed;
        return Pacer.RunAsync(
            async (cause, cancellationToken) =>
            {
                try
                {
                    await TopUps.CloseAsync();
                    topUps.Standing = null;
                    await authority.ReachAsync(0, cancellationToken);
                    await RunRoundAsync(cause, cancellationToken);
                }
                finally
                {
                    (_runningOn, _isUpdating) = (null, false);
                    TopUps.Open(stopping);
                    RequestRelease();
                }
            },
            stopping);
    }

    /// <summary>A round answers every request, so the end of a hold is asked for anew after each.</summary>
    private void RequestRelease()
    {
        if (links.NextRelease is { } delay)
        {
            Pacer.Trigger.Request(RoundCause.Link, delay);
        }
    }

    private async Task RunRoundAsync(RoundCause cause, CancellationToken cancellationToken)
    {
        if (readIntent() is not { Network: { } network } intent)
        {
            Progressed?.Invoke();
            return;
        }

        _runningOn = intent;
        drains.RoundStarted(intent);
        if (intent.Pause is not null)
        {
            await LookAsync(cause, intent, network, cancellationToken);
            return;
        }

        var (timeline, state) = (Board.RoundStarted(rounds.Finished + 1, cause), RoundState.Failed);
        try
        {
            state = await RunRoundAsync(timeline, intent, network, cancellationToken);
        }
        finally
        {
            Board.RoundEnded(state == RoundState.Failed && cancellationToken.IsCancellationRequested ? RoundState.Interrupted : state);
        }
    }

    /// <summary>Takes the place of each round during a pause. It leaves no standing, so there are no top-ups either.</summary>
    private async Task LookAsync(RoundCause cause, OperatorIntent intent, Network network, CancellationToken cancellationToken)
    {
        if (await surveyor.SurveyAsync(intent, network, cancellationToken) is { } view)
        {
            Board.Looked(await rounds.LookAsync(intent, view, cancellationToken));
            if (rounds.UntilSecondReading is { Ticks: > 0 } wait)
            {
                Pacer.Trigger.Request(cause, wait);
            }
        }
    }

    private async Task<RoundState> RunRoundAsync(
        RoundTimeline timeline, OperatorIntent intent, Network network, CancellationToken cancellationToken)
    {
        if (await surveyor.SurveyAsync(intent, network, cancellationToken) is not { } view)
        {
            return RoundState.Deferred;
        }

        if (Board.Situation is null)
        {
            Pacer.Trigger.RestartPeriod();
        }

        if (await rounds.RunAsync(timeline, intent, view, [.. links.Damped], cancellationToken) is not { } outcome)
        {
            Pacer.Trigger.Request(timeline.Cause, rounds.UntilSecondReading);
            return RoundState.Deferred;
        }

        topUps.Standing = readIntent().Pause is null ? outcome.Standing : null;
        Board.RoundFinished(outcome);
        links.Held.RoundFinished();
        if (drains.RoundFinished() || rounds.WantsAnother)
        {
            Pacer.Trigger.Request(RoundCause.Retry);
        }

        if (rounds.NextChance is { } delay)
        {
            Pacer.Trigger.Request(RoundCause.Switch, delay);
        }

        if (rounds.UntilVerdict is { } wait)
        {
            Pacer.Trigger.Request(RoundCause.Demand, wait);
        }

        Progressed?.Invoke();
        RoundFinished?.Invoke(outcome.Summary);
        return RoundState.Finished;
    }
}
