using Microsoft.Extensions.Logging;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Metrics;

namespace SwanOrleans.Silo.Cluster;

/// <summary>Steps the lease on a thread of its own, which neither requests nor a solver can crowd out.</summary>
internal sealed partial class LeaseKeeper(
    Lease lease, Silos silos, SiloWatch watch, SiloFence fence, SwanMetrics metrics, FailoverOptions options, ILogger<LeaseKeeper> logger)
    : IDisposable
{
    /// <summary>A holder that answers pings is only late, and is given this many leases more.</summary>
    private const int LeasesIfAlive = 5;

    private readonly AutoResetEvent _hurried = new(false);
    private Task _keeping = Task.CompletedTask;
    private volatile bool _isStopping;
    private bool _isFailing;

    /// <summary>The first step has been taken when this returns.</summary>
    public void Start()
    {
        Step();
        lease.Hurried += Hurry;
        _keeping = Task.Factory.StartNew(Keep, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Gives the lease up, if this silo has it.</summary>
    public Task StopAsync()
    {
        lease.Leave();
        _isStopping = true;
        Hurry();
        lease.Hurried -= Hurry;
        return _keeping;
    }

    public void Dispose() => _hurried.Dispose();

    private void Hurry() => _hurried.Set();

    private void Keep()
    {
        while (!_isStopping)
        {
            _hurried.WaitOne(lease.Term is null ? options.RenewEvery / 2 : options.RenewEvery);
            Step();
        }

        if (lease.Record is { IsReleased: false } record && record.Holder == silos.Self)
        {
            Step();
        }
    }

    private void Step()
    {
        try
        {
            lease.Step(Deference);
            fence.HearOf(lease.Record.Epoch);
            if (_isFailing)
            {
                LogStorageBack();
            }

            _isFailing = false;
        }
        catch (Exception failure)
        {
            metrics.CountStorageFailure(StoragePurpose.Lease);
            if (!_isFailing)
            {
                LogStorageDown(failure);
            }

            _isFailing = true;
        }
    }

    private TimeSpan? Deference(LeaseRecord record) => !silos.IsInService ? null
        : (record is { IsReleased: false, Holder: { } holder } && watch.IsAnswering(holder) ? options.Lease * LeasesIfAlive : TimeSpan.Zero)
            + (record.Holder is null || silos.StandbyFor(record.Holder) == silos.Self ? TimeSpan.Zero : options.Lease / 2);

    [LoggerMessage(210, LogLevel.Warning, "The lease is out of reach. If that lasts, rounds pause and the network stays as it is.")]
    private partial void LogStorageDown(Exception failure);

    [LoggerMessage(211, LogLevel.Information, "The lease can be reached again.")]
    private partial void LogStorageBack();
}
