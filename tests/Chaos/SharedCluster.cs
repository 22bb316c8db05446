using SwanOrleans.Rig.Chaos;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Chaos.Tests;

/// <summary>One cluster for all the faults, started by the first that needs it.</summary>
public sealed class SharedCluster : IAsyncDisposable
{
    private const int Seed = 5;

    private ChaosRig? _rig;
    private int _starts;

    /// <summary>After a fault that the cluster did not recover from, the next gets a new one, and logs of its own.</summary>
    public async Task<FaultOutcome> StrikeAsync(Fault fault)
    {
        Assert.SkipWhen(ChaosRig.Absence is not null, ChaosRig.Absence ?? "");
        var cancellation = TestContext.Current.CancellationToken;
        _rig ??= await ChaosRig.StartAsync(
            Seed, Lan.Absence is null, Path.Combine(Repository.Root, "artifacts", "chaos", $"tests-{++_starts}"), cancellation);
        try
        {
            return await _rig.StrikeAsync(fault, cancellation);
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    public ValueTask DisposeAsync() => Interlocked.Exchange(ref _rig, null)?.DisposeAsync() ?? default;
}
