using Microsoft.Extensions.Hosting;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Silo.Cluster;

/// <summary>Starts after Orleans and before the HTTP API, and hands the lease over before either stops.</summary>
internal sealed class ClusterNode(
    Silos silos, LeaseKeeper keeper, SiloWatch watch, IntentCache intent, IGrainFactory grains, ServerOptions options, TimeProvider time)
    : IHostedLifecycleService, IDisposable
{
    /// <summary>For a change that was stored by a silo which was lost, or timed out, before it told any other.</summary>
    private static readonly TimeSpan RereadEvery = TimeSpan.FromSeconds(10);

    private readonly CancellationTokenSource _stopping = new();
    private Task _watching = Task.CompletedTask;
    private volatile bool _isServing;

    /// <summary>Whether this silo can serve grants, which takes neither a controller nor storage.</summary>
    public bool IsReady => _isServing && silos.IsInService;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var controller = grains.On<ISiloControllerGrain>(silos.Self.Address);
        intent.Changed += () => controller.RequestRound(RoundCause.Intent).Ignore();
        await intent.LoadAsync();
        if (options.Storage is not null)
        {
            var stopping = _stopping.Token;
            _watching = Task.WhenAll(watch.PingAsync(stopping), watch.FollowMembershipAsync(stopping), RereadAsync(stopping));
        }

        keeper.Start();
        await controller.Start().WaitAsync(cancellationToken);
        _isServing = true;
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        _isServing = false;
        await keeper.StopAsync();
        await _stopping.CancelAsync();
        await _watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _stopping.Dispose();

    private async Task RereadAsync(CancellationToken stopping)
    {
        using var ticks = new PeriodicTimer(RereadEvery, time);
        while (await ticks.WaitForNextTickAsync(stopping))
        {
            intent.LoadAsync().Ignore();
        }
    }
}
