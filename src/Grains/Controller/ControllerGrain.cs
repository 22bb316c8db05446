using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller;

/// <summary>Runs rounds while its silo has the lease, and keeps warm while its silo is the standby.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class ControllerGrain(
    Lease lease, Silos silos, IntentCache intent, RoundHistory history, TimeProvider time, ILogger<ControllerGrain> logger)
    : Grain, ISiloControllerGrain, IDisposable
{
    /// <summary>A broker that asks during a long round is served after it, and is not kept waiting for the answer.</summary>
    private static readonly TimeSpan TopUpPatience = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stopping = new();
    private readonly Standby _standby = new(time);
    private readonly TaskCompletionSource _started = new();
    private Office? _office;
    private Task? _running;

    private Office InOffice => _office is { Authority.IsHeld: true } office ? office : throw Rebuilding();

    public Task Start()
    {
        _running ??= FollowLeaseAsync(_stopping.Token);
        return _started.Task;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stopping.Cancel();
        await (_running ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public Task<Immutable<byte[]>?> PlanFile() => DescribeAsync(_office?.Loop.Plan, plan =>
    {
        using var file = new MemoryStream();
        Formats.PlanFile.Write(plan, file);
        return (Immutable<byte[]>?)file.ToArray().AsImmutable();
    });

    public Task<TrafficReport?> Traffic() => DescribeAsync(_office?.Loop.Board.Situation, situation => situation.Report());

    public Task<FlowsReport?> Flows(FlowQuery query) =>
        DescribeAsync(_office?.Loop.Board.Situation, situation => new FlowSearch(situation, query).Run());

    public Task<ImmutableArray<RoundReport>> Rounds(DateTimeOffset from) => history.ReadAsync(from);

    public Task<UpdateReport?> Update() => Task.FromResult(InOffice.Loop.Board.Update);

    public Task<ImmutableArray<DrainStatus>> Drains() => Task.FromResult(InOffice.Drains());

    public Task<ImmutableArray<WireStatus>> Wires() => Task.FromResult(InOffice.Wires());

    public Task SwitchHeard(string switchName, ImmutableHashSet<uint>? downPorts, bool needsSurvey)
    {
        _office?.Loop.SwitchHeard(switchName, downPorts, needsSurvey);
        return Task.CompletedTask;
    }

    public Task RequestRound(RoundCause cause)
    {
        _office?.Loop.Pacer.RequestRound(cause);
        _office?.Loop.Follow(intent.Current);
        return Task.CompletedTask;
    }

    public Task SiloLost()
    {
        _office?.Loop.SiloLost();
        return Task.CompletedTask;
    }

    public Task DemandGrew(BrokerId broker, bool isNew)
    {
        _office?.Roster.Hear(broker);
        _office?.Loop.Pacer.DemandGrew(isNew);
        return Task.CompletedTask;
    }

    public async Task TopUp(BrokerId broker)
    {
        if (_office is { } office)
        {
            office.Roster.Hear(broker);
            await office.Loop.TopUps.AskAsync(broker).WaitAsync(TopUpPatience, time).Quietly();
        }
    }

    public Task<bool> Enlist(BrokerId broker)
    {
        _office?.Roster.Hear(broker);
        return Task.FromResult(_office is not { Authority.IsHeld: true } office || office.Roster.Contains(broker));
    }

    public void Dispose() => _stopping.Dispose();

    private static RefusedException Rebuilding() =>
        new(Refusal.Unavailable, "The controller is rebuilding its view of the network. Try again.");

    /// <summary>On a thread of its own, since for a large network it takes long enough to hold up a round or starve the pool.</summary>
    /// <returns>Null where no controller has ever finished a round.</returns>
    private async Task<TAnswer?> DescribeAsync<T, TAnswer>(T? known, Func<T, TAnswer> describe)
        where T : class => known is not null
            ? await Task.Factory.StartNew(() => describe(known), _stopping.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : lease.Record.Round == 0 ? default : throw Rebuilding();

    private async Task FollowLeaseAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var stepped = lease.Stepped;
            if (lease.Term is { } term)
            {
                using var deposed = CancellationTokenSource.CreateLinkedTokenSource(stopping);
                var serving = ServeAsync(term, deposed.Token);
                for (; lease.Term == term && !serving.IsCompleted; stepped = lease.Stepped)
                {
                    await Task.WhenAny(stepped, serving);
                }

                deposed.Cancel();
                await serving;
            }
            else
            {
                _started.TrySetResult();
                if (silos.StandbyFor(lease.Record.Holder) == silos.Self)
                {
                    // Whatever keeps a rehearsal from ending is reported by the controller, whose rounds meet it too.
                    _standby.Follow(intent.Current, stopping)?.Ignore();
                }
            }

            await stepped.WaitAsync(stopping).Quietly();
        }
    }

    private async Task ServeAsync(long term, CancellationToken deposed)
    {
        try
        {
            var builder = ActivatorUtilities.CreateInstance<OfficeBuilder>(ServiceProvider);
            using var office = await builder.OpenAsync(term, _standby.Paths, deposed);
            _office = office;
            _started.TrySetResult();
            await office.Loop.RunAsync(deposed);
            logger.LeftOffice(silos.Self.Name);
        }
        catch (Exception failure)
        {
            // A silo that loses the lease while it starts is a good standby.
            if (!deposed.IsCancellationRequested)
            {
                _started.TrySetException(failure);
                logger.CannotTakeOffice(failure);
            }
        }
        finally
        {
            _office = null;
        }
    }
}
