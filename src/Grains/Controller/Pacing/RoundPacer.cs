using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Events;

namespace SwanOrleans.Grains.Controller.Pacing;

/// <summary>Runs rounds one at a time as they fall due, interrupts one for urgent news, and tries again after a failure.</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class RoundPacer(ControlOptions options, NetworkEvents events, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(10);

    /// <summary>Switches tend to connect together, and one round can serve them all.</summary>
    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan BetweenFlaps = TimeSpan.FromSeconds(1);

    private readonly HashSet<string> _interrupters = [];
    private CancellationTokenSource? _running;
    private TimeSpan _retry = FirstRetry;
    private bool _isFailing;

    public event Action<Exception>? RoundFailed;

    /// <summary>Opens what lasts for one round, and until its failure has been told.</summary>
    public Func<IDisposable>? Scope { get; init; }

    public RoundTrigger Trigger { get; } = new(options.Period, time);

    public void RequestRound(RoundCause cause)
    {
        Trigger.Request(cause, cause == RoundCause.Switch ? Gathering : TimeSpan.Zero);
        if (cause == RoundCause.Link)
        {
            Interrupt();
        }
    }

    /// <param name="source">The switch that told of it, if one did.</param>
    public void LinksChanged(Urgency urgency, string source = "")
    {
        switch (urgency)
        {
            case Urgency.Immediate:
                RequestRound(RoundCause.Link);
                break;
            case Urgency.Prompt:
                Trigger.Request(RoundCause.Link);
                InterruptOnceFor(source);
                break;
            case Urgency.Spaced:
                Trigger.RequestSpaced(RoundCause.Link, BetweenFlaps);
                break;
        }
    }

    /// <summary>
    /// A host that has nothing is served at once. One that wants more waits a little, so that rounds do not run back to back.
    /// </summary>
    public void DemandGrew(bool isNew) => Trigger.RequestSpaced(RoundCause.Demand, isNew ? TimeSpan.Zero : options.DemandGap);

    public void Interrupt() => _running?.Cancel();

    /// <summary>Interrupts the running round, unless this switch has done so since a round last finished.</summary>
    public void InterruptOnceFor(string switchName)
    {
        if (_running is { IsCancellationRequested: false } && _interrupters.Add(switchName))
        {
            Interrupt();
        }
    }

    public void ForgetFailures() => _retry = FirstRetry;

    public async Task RunAsync(Func<RoundCause, CancellationToken, Task> round, CancellationToken stopping)
    {
        while (await Trigger.NextAsync(stopping) is { } cause)
        {
            using var running = _running = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            using var scope = Scope?.Invoke();
            try
            {
                await round(cause, running.Token);
                ForgetFailures();
                _isFailing = false;
                _interrupters.Clear();
            }
            catch (Exception) when (running.IsCancellationRequested)
            {
                logger.RoundInterrupted();
            }
            catch (Exception failure)
            {
                Tell(failure);
                RoundFailed?.Invoke(failure);
                Trigger.Request(RoundCause.Retry, _retry);
                _retry = _retry * 2 < LongestRetry ? _retry * 2 : LongestRetry;
            }
            finally
            {
                _running = null;
            }
        }
    }

    /// <summary>The first of a run is an event. A failure that was not foreseen is a defect, and brings its stack to the log.</summary>
    private void Tell(Exception failure)
    {
        var isForeseen = failure is RoundFailedException or RefusedException or OrleansException or TimeoutException;
        if (!_isFailing)
        {
            events.RoundFailed(isForeseen ? failure.Message : $"The silo's log has the {failure.GetType().Name}.");
        }

        if (!isForeseen)
        {
            logger.RoundCrashed(failure, _retry.TotalSeconds);
        }
        else if (_isFailing)
        {
            logger.RoundStopped(failure.Message, _retry.TotalSeconds);
        }

        _isFailing = true;
    }
}
