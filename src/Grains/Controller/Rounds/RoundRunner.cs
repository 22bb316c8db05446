using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Excesses;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// The round of SWAN section 4: allocate, then take rates and tunnels to the new plan by the method of the policy. Each
/// round starts from what the switches and brokers say, so it does not matter where the one before it stopped.
/// </summary>
internal sealed class RoundRunner(
    Authority authority,
    Stamps stamps,
    Func<string, INetworkAgentGrain> agents,
    TrafficWatch watch,
    RateControl rates,
    ExcessControl excesses,
    ControlOptions options,
    TimeProvider time)
{
    private const int MostInterimRounds = 10;

    private readonly Planner _planner = new();
    private readonly SwitchHealth _health = new(options.Probation, time);
    private Plan? _previous;
    private int _interimRounds;
    private long? _firstReadAt;
    private bool _isMeasuring = true;
    private bool _hasInheritedSplits = true;

    /// <summary>How many rounds this controller and those before it have finished.</summary>
    public long Finished { get; set; }

    /// <summary>The paths of the last round, or those that the standby prepared.</summary>
    public PathSet? Paths { get; set; }

    /// <summary>What the last round that got so far planned.</summary>
    public Plan? Planned { get; private set; }

    /// <summary>The last round went only part of the way for want of room, and has freed some for the next.</summary>
    public bool WantsAnother => _interimRounds is > 0 and <= MostInterimRounds;

    /// <summary>How long after a takeover the counters must still run before a rate can be told from them.</summary>
    public TimeSpan UntilSecondReading =>
        TimeSpan.FromSeconds(Math.Max(0.5, 5 * options.CounterLag.TotalSeconds)) - time.GetElapsedTime(_firstReadAt ?? time.GetTimestamp());

    /// <inheritdoc cref="SwitchHealth.NextChance"/>
    public TimeSpan? NextChance => _health.NextChance;

    /// <inheritdoc cref="Policing.Conformance.UntilVerdict"/>
    public TimeSpan? UntilVerdict => watch.Conformance.UntilVerdict;

    /// <inheritdoc cref="IRoundWatcher.Holds"/>
    public event Action<double, double?>? Holding;

    /// <summary>The controller has heard from the switches and the brokers.</summary>
    public event Action? ViewRebuilt;

    /// <summary>A round has its plan, and has sent none of it yet.</summary>
    public event Action<OperatorIntent, NetworkView, TrafficView, RoundPlan>? Decided;

    public async Task<NetworkView> SurveyAsync(OperatorIntent intent, Network network, CancellationToken cancellationToken)
    {
        try
        {
            var stamp = stamps.Next(intent);
            var reports = await Task.WhenAll(network.Sites.Select(site => agents(site.Name).Survey(stamp))).WaitAsync(cancellationToken);
            return _health.View(network, reports.SelectMany(site => site));
        }
        catch (RefusedException refused) when (refused.Reason == Refusal.Moved)
        {
            await authority.ReachAsync(authority.Epoch + 1, cancellationToken);
            return await SurveyAsync(intent, network, cancellationToken);
        }
    }

    /// <summary>What the network is doing, by the tables and the brokers alone. It plans nothing and sends nothing.</summary>
    public async Task<Situation> LookAsync(OperatorIntent intent, NetworkView view, CancellationToken cancellationToken) =>
        FoundSituation.Of(Finished, view, await SurveyTrafficAsync(intent, view, cancellationToken));

    /// <param name="damped">Links to keep off, as far as the operator's drains leave that possible.</param>
    /// <returns>Null after a takeover that needs a second reading of the counters, since one shows only their lifelong mean.</returns>
    /// <exception cref="RoundFailedException">It stopped short, in a safe state.</exception>
    public async Task<RoundOutcome?> RunAsync(
        RoundTimeline timeline, OperatorIntent intent, NetworkView view, IEnumerable<Drain> damped, CancellationToken cancellationToken)
    {
        var isFirst = _firstReadAt is null;
        var traffic = await SurveyTrafficAsync(intent, view, cancellationToken);
        _isMeasuring &= Finished > 0 && traffic.Shares.Any(share => share is { Broker: null, DemandMbps: > 0 })
            && (isFirst || (timeline.Cause != RoundCause.Link && UntilSecondReading > TimeSpan.Zero));
        if (_isMeasuring)
        {
            return null;
        }

        timeline.Enter(RoundPhase.Plan);
        var round = await PlanAsync(intent.Policy, [.. intent.Drains.Union(damped)], view, traffic, cancellationToken);
        Decided?.Invoke(intent, view, traffic, round);
        timeline.Enter(RoundPhase.Update);
        await rates.AnnounceAsync(traffic, round.FinalMbps);
        Planned = round.Plan;
        _hasInheritedSplits &= round.KeepsSplits;

        // If the round stops halfway, only the tables can say where it got to.
        _previous = null;
        using var running = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            var (moves, meters) = (Queues(intent, view, timeline, running.Token), Queues(intent, view, timeline, running.Token));
            var steps = await UpdateAsync(intent, traffic, round, moves, timeline, running.Token);
            await rates.SettleAsync();
            timeline.Enter(RoundPhase.Excess);
            var settled = traffic.At(round.FinalMbps);
            var after = await excesses.ApplyAsync(intent, view.With(moves.Tables), settled, round, meters, stamps.Next(intent));

            var operations = moves.Operations + meters.Operations;
            _previous = round.Allocated.Plan;
            _interimRounds = (round.IsInterim && operations > 0) || round.IsHeldBack ? _interimRounds + 1 : 0;
            var peakLoad = Math.Max(round.PeakLoad, round.Update.Gate.PeakLoad);
            return new(
                new(++Finished, timeline.Cause, round.Plan, steps, operations, peakLoad, time.GetElapsedTime(timeline.StartedAt)),
                new(intent, after, settled, round),
                new(Finished, view.Network, round.Allocated.Paths.View, round.Allocated, round.Plan, settled),
                watch.CountedMbps);
        }
        finally
        {
            // Nothing more of this round may go out: a broker would take it, with a fresh stamp, after the next round's survey.
            running.Cancel();
        }
    }

    private async Task<TrafficView> SurveyTrafficAsync(OperatorIntent intent, NetworkView view, CancellationToken cancellationToken)
    {
        var traffic = await watch.SurveyAsync(stamps.Next(intent), intent, view, cancellationToken);
        ViewRebuilt?.Invoke();
        _firstReadAt ??= time.GetTimestamp();
        return traffic;
    }

    private SwitchQueues Queues(OperatorIntent intent, NetworkView view, RoundTimeline timeline, CancellationToken running)
    {
        var stamp = stamps.Next(intent);
        return new(
            (name, change) => timeline.WatchAsync(
                name, change, agents(view.Network.SiteOf(name).Name).Apply(stamp with { Epoch = authority.Epoch }, name, change)),
            options.SwitchTimeout,
            time,
            running);
    }

    /// <returns>The most times that any one flow moved.</returns>
    private async Task<int> UpdateAsync(
        OperatorIntent intent,
        TrafficView traffic,
        RoundPlan round,
        SwitchQueues switches,
        RoundTimeline timeline,
        CancellationToken running)
    {
        var roundRates = rates.Begin(traffic, round.FinalMbps, () => stamps.Next(intent), running);
        roundRates.Waiting += timeline.WaitForHosts;
        var runner = new UpdateRunner(round.Update, round.Book, switches, roundRates, running);
        Holding?.Invoke(intent.Policy.Scratch, round.Update.MaxLoad);
        await runner.RunAsync();
        _health.Note(switches.Asked, switches.Failures);
        if (!round.Update.Schedule.IsFinished)
        {
            throw RoundFailedException.OfUpdate(switches.Failures);
        }

        await roundRates.FinishAsync();
        return runner.Steps;
    }

    /// <summary>Plans on a thread of its own: a silo whose pool threads compute for seconds is taken for dead.</summary>
    private async Task<RoundPlan> PlanAsync(
        Policy policy, ImmutableArray<Drain> drains, NetworkView view, TrafficView traffic, CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(options.SolveTimeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token);
        try
        {
            return await Task.Factory.StartNew(
                () => ClosureChoice.Plan(view, drains, Plan), either.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw new RoundFailedException($"Planning took more than {options.SolveTimeout.TotalSeconds} s.");
        }

        RoundPlan Plan(Closure closure)
        {
            var round = new RoundPlanner(view, traffic, policy, closure)
            {
                Previous = _previous,
                HasInheritedSplits = _hasInheritedSplits,
                Paths = Paths,
                Budget = options.AllocateBudget,
            };
            try
            {
                return round.Plan(_planner, time, either.Token);
            }
            finally
            {
                Paths = round.Paths;
            }
        }
    }
}
