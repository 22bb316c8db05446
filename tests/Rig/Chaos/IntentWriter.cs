using System.Collections.Concurrent;
using SwanOrleans.Rig.Cluster;

namespace SwanOrleans.Rig.Chaos;

/// <summary>Keeps changing services through the silos in turn, and remembers what was acknowledged. A weight numbers the write.</summary>
internal sealed class IntentWriter(SiloCluster cluster)
{
    /// <summary>Enough that no write covers a lost one before that has been looked for.</summary>
    private const int Services = 300;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<string, int> _acknowledged = [];
    private volatile int _count;

    /// <summary>How many writes have been acknowledged.</summary>
    public int Count => _count;

    public async Task RunAsync(CancellationToken stopping)
    {
        for (var number = 1; !stopping.IsCancellationRequested; number++)
        {
            var (silo, name) = (cluster.Silos[number % cluster.Silos.Count], $"written-{number % Services}");
            try
            {
                if (silo.IsMeantToRun)
                {
                    var service = $$"""{"class": "background", "weight": {{number}}}""";
                    await cluster.Api.SendAsync(silo.Url, HttpMethod.Put, $"services/{name}", service, stopping);
                    _acknowledged[name] = number;
                    _count++;
                }
            }
            catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException)
            {
                // Without an answer, the write may be there or not.
            }

            await Task.Delay(Pause, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The acknowledged writes that the cluster does not have. Each is named once.</summary>
    public async Task<List<string>> TakeLostAsync(CancellationToken cancellationToken)
    {
        var promised = _acknowledged.ToArray();
        var stored = (await cluster.Api.GetAsync("services", cancellationToken))!.Value.EnumerateArray()
            .ToDictionary(service => service.GetProperty("name").GetString()!, service => service.GetProperty("weight").GetDouble());
        var lost = promised.Where(write => stored.GetValueOrDefault(write.Key) < write.Value).ToList();
        lost.ForEach(write => _acknowledged.TryRemove(write));
        return lost.ConvertAll(write => $"write {write.Value} to {write.Key}");
    }
}
