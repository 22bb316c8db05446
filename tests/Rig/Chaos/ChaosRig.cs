using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Rig.Chaos;

/// <summary>Three silos under a workload and a writer. It strikes them with one fault at a time, and tells what came of it.</summary>
public sealed class ChaosRig : IAsyncDisposable
{
    /// <summary>It ends a wait that will never be over, and is far above what any should need.</summary>
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    private readonly CancellationTokenSource _stopping = new();
    private readonly IntentWriter _writer;
    private readonly Strikes _strikes;
    private readonly Task[] _running;
    private readonly string _logFolder;
    private int _breachesTold;
    private long _epochTold;

    private ChaosRig(SiloCluster cluster, int seed, string logFolder)
    {
        (Cluster, _logFolder, _writer) = (cluster, logFolder, new(cluster));
        (Status, Workload, _strikes) = (new(cluster), new(cluster), new(this, new Random(seed)));
        _running = [Status.RunAsync(_stopping.Token), Workload.RunAsync(new(seed), _stopping.Token), _writer.RunAsync(_stopping.Token)];
    }

    /// <summary>Why it cannot run here, or null if it can.</summary>
    public static string? Absence => OperatingSystem.IsWindows() ? "Needs POSIX signals." : Azurite.Absence;

    internal SiloCluster Cluster { get; }

    internal StatusWatch Status { get; }

    internal Workload Workload { get; }

    /// <param name="inNamespaces">Needed for <see cref="Fault.CutOffController"/>.</param>
    /// <param name="logFolder">Is emptied, and gets the silos' logs and the rig's own.</param>
    public static async Task<ChaosRig> StartAsync(int seed, bool inNamespaces, string logFolder, CancellationToken cancellationToken)
    {
        Array.ForEach(Directory.CreateDirectory(logFolder).GetFiles("*.log"), log => log.Delete());
        var cluster = await SiloCluster.StartAsync(3, inNamespaces, TimeSpan.FromSeconds(1), logFolder, cancellationToken);
        var rig = new ChaosRig(cluster, seed, logFolder);
        try
        {
            await rig.RecoverAsync(cancellationToken);
            rig._epochTold = rig.Status.Latest.Epoch;
            _ = rig.TakeUngranted();
            return rig;
        }
        catch
        {
            await rig.DisposeAsync();
            throw;
        }
    }

    /// <exception cref="TimeoutException">The cluster did not recover.</exception>
    public async Task<FaultOutcome> StrikeAsync(Fault fault, CancellationToken cancellationToken)
    {
        Log($"{fault}: {Status.Latest}");
        var blow = await _strikes.RunAsync(fault, cancellationToken);
        await RecoverAsync(cancellationToken);

        var (takeovers, breaches) = (Status.TakeoversAfter(_epochTold).Count, Workload.Network.Observer.Breaches);
        var outcome = new FaultOutcome(
            fault,
            blow.Takeover,
            TakeUngranted(),
            [.. breaches.Skip(_breachesTold).Select(breach => $"rule {breach.Rule}: {breach.Description}")],
            await _writer.TakeLostAsync(cancellationToken),
            Math.Max(0, takeovers - blow.TakeoversDue),
            blow.Rewrites);
        (_breachesTold, _epochTold) = (breaches.Count, Status.Latest.Epoch);
        return outcome;
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Workload.Network.DisposeAsync();
        await Cluster.DisposeAsync();
        _stopping.Dispose();
    }

    internal Task AwaitWholeAsync(CancellationToken cancellationToken)
    {
        var since = TimeProvider.System.GetTimestamp();
        return UntilAsync(
            "every silo is a member, knows the controller and has every switch, and there is a standby",
            async () => Status.AllAgreeSince(since) && Status.Latest.Standby is not null
                && Workload.Switches.All(device => device.Connections == Cluster.Silos.Count)
                && await Cluster.IsWholeAsync(cancellationToken),
            cancellationToken);
    }

    internal Task AwaitGrantsAsync(CancellationToken cancellationToken)
    {
        var since = DateTimeOffset.UtcNow;
        return UntilAsync("every host has a new grant", () => Workload.Hosts.All(host => host.IsServedSince(since)), cancellationToken);
    }

    /// <summary>Waits until one controller has finished that many more rounds.</summary>
    internal Task AwaitRoundsAsync(int count, CancellationToken cancellationToken)
    {
        var (since, first) = (TimeProvider.System.GetTimestamp(), (ClusterStatus?)null);
        return UntilAsync("rounds go on", HaveFinished, cancellationToken);

        bool HaveFinished()
        {
            var now = Status.Latest;
            first = first?.Epoch == now.Epoch ? first : now.IsActive && now.AskedAt > since ? now : null;
            return now.Round >= first?.Round + count;
        }
    }

    internal Task UntilAsync(string what, Func<bool> condition, CancellationToken cancellationToken) =>
        UntilAsync(what, () => Task.FromResult(condition()), cancellationToken);

    internal async Task UntilAsync(string what, Func<Task<bool>> condition, CancellationToken cancellationToken)
    {
        var started = TimeProvider.System.GetTimestamp();
        while (!await condition())
        {
            await Task.WhenAll(_running.Where(part => part.IsFaulted));
            if (TimeProvider.System.GetElapsedTime(started) > Limit)
            {
                throw new TimeoutException($"It never came true that {what}. The last status: {Status.Latest}. Logs are in {_logFolder}.");
            }

            await Task.Delay(50, cancellationToken);
        }

        Log($"  {what}");
    }

    internal void Log(string line)
    {
        lock (_running)
        {
            File.AppendAllLines(Path.Combine(_logFolder, "rig.log"), [$"{DateTime.UtcNow:HH:mm:ss.fff} {line}"]);
        }
    }

    /// <summary>Waits until every silo is back and everything that the cluster does has been seen to work again.</summary>
    private async Task RecoverAsync(CancellationToken cancellationToken)
    {
        var (writes, operations) = (_writer.Count, Workload.Operations);
        await Task.WhenAll(
            AwaitRoundsAsync(1, cancellationToken),
            AwaitGrantsAsync(cancellationToken),
            UntilAsync("a write is acknowledged", () => _writer.Count > writes, cancellationToken),
            UntilAsync("the switches follow the demand", () => Workload.Operations > operations, cancellationToken));
        await AwaitWholeAsync(cancellationToken);
    }

    private List<string> TakeUngranted() => [.. Workload.Hosts.Select(host => host.TakeLoss()).OfType<string>()];
}
