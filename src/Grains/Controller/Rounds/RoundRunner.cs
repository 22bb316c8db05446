using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// The round of SWAN section 4: allocate, lower the rates that fall, move the traffic, raise the rates that grow. Each
/// round starts from what the switches and brokers say, so it does not matter where the one before it stopped.
/// </summary>
internal sealed class RoundRunner(
    long epoch, Func<string, INetworkAgentGrain> agents, RateControl rates, ControlOptions options, TimeProvider time)
{
    private const int MostInterimRounds = 10;

    private readonly InteractiveEstimator _estimator = new();
    private readonly Planner _planner = new();
    private long _sequence;
    private long _finished;
    private Plan? _previous;
    private PathSet? _paths;
    private int _interimRounds;

    /// <summary>The last round went only part of the way for want of table room, and has freed some for the next.</summary>
    public bool WantsAnother => _interimRounds is > 0 and <= MostInterimRounds;

    /// <summary>The controller has heard from the switches and the brokers.</summary>
    public event Action? ViewRebuilt;

    public async Task<NetworkView> SurveyAsync(OperatorIntent intent, Network network, CancellationToken cancellationToken)
    {
        var stamp = Stamp(intent);
        var reports = await Task.WhenAll(network.Sites.Select(site => agents(site.Name).Survey(stamp))).WaitAsync(cancellationToken);
        return new NetworkView(network, reports.SelectMany(site => site));
    }

    /// <param name="startedAt">The timestamp from before the survey.</param>
    /// <exception cref="RoundFailedException">It stopped short, in a safe state.</exception>
    public async Task<RoundSummary> RunAsync(
        RoundCause cause, OperatorIntent intent, NetworkView view, long startedAt, CancellationToken cancellationToken)
    {
        var interactive = _estimator.Estimate(view.Network, [.. view.Reports.Values]);
        var traffic = await rates.SurveyAsync(Stamp(intent), intent, interactive, cancellationToken);
        ViewRebuilt?.Invoke();
        var round = await PlanAsync(view, traffic, cancellationToken);

        // If the round stops halfway, only the tables can say where it got to.
        _previous = null;
        var stamp = Stamp(intent);
        var runner = new UpdateRunner(
            round.Book, (name, change) => agents(view.Network.SiteOf(name).Name).Apply(stamp, name, change), time, cancellationToken);
        await Task.WhenAll(rates.LowerAsync(stamp, traffic, round.HeldMbps, cancellationToken), runner.RemoveOrphansAsync());
        await runner.RunAsync(round.Schedule);
        if (!round.Schedule.IsFinished)
        {
            throw new RoundFailedException(string.Join(' ', runner.Failures.Select(failure => $"Switch {failure.Key}: {failure.Value}.")));
        }

        await rates.RaiseAsync(Stamp(intent), traffic, round.FinalMbps, cancellationToken);
        (_previous, _interimRounds) = (round.Allocated, round.IsInterim && runner.Operations > 0 ? _interimRounds + 1 : 0);
        var steps = runner.Operations > 0 ? round.Steps : 0;
        return new RoundSummary(++_finished, cause, round.Plan, steps, runner.Operations, round.PeakLoad, time.GetElapsedTime(startedAt));
    }

    private CommandStamp Stamp(OperatorIntent intent) => new(epoch, ++_sequence, intent.Version);

    /// <summary>Plans on a thread of its own: a silo whose pool threads compute for seconds is taken for dead.</summary>
    private async Task<RoundPlan> PlanAsync(NetworkView view, TrafficView traffic, CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(options.SolveTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token);
        try
        {
            return await Task.Factory.StartNew(Plan, either.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new RoundFailedException($"Planning took more than {options.SolveTimeout.TotalSeconds} s.");
        }

        RoundPlan Plan()
        {
            var round = new RoundPlanner(view, traffic, new()) { Previous = _previous, Paths = _paths, Budget = options.AllocateBudget };
            try
            {
                return round.Plan(_planner, time, either.Token);
            }
            finally
            {
                _paths = round.Paths;
            }
        }
    }
}
