using System.Collections.Concurrent;
using System.Text.Json;

namespace SwanOrleans.Rig.Cluster;

/// <summary>Asks the silos in turn for the status, without waiting for one answer before it asks again.</summary>
public sealed class StatusWatch(SiloCluster cluster)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentDictionary<long, long> _activeSince = [];
    private readonly ConcurrentDictionary<SiloProcess, ClusterStatus> _answers = [];

    /// <summary>The last answer about the newest epoch.</summary>
    public ClusterStatus Latest =>
        _answers.Values.OrderBy(status => (status.Epoch, status.AskedAt)).LastOrDefault() ?? new(null, 0, false, null, 0, 0);

    /// <summary>For each epoch after that one, the timestamp at which its controller was first seen to be active.</summary>
    public List<long> TakeoversAfter(long epoch) => [.. _activeSince.Where(seen => seen.Key > epoch).Select(seen => seen.Value).Order()];

    /// <summary>Whether every silo, asked after that timestamp, has named the newest controller as active.</summary>
    public bool AllAgreeSince(long timestamp) => Latest is var latest && cluster.Silos.All(silo =>
        _answers.GetValueOrDefault(silo) is { IsActive: true } answer && answer.AskedAt > timestamp && answer.Epoch == latest.Epoch);

    public async Task RunAsync(CancellationToken stopping)
    {
        var open = new List<Task>();
        for (var turn = 0; !stopping.IsCancellationRequested; turn++)
        {
            if (cluster.Silos.FindAll(silo => silo.IsMeantToRun) is [_, ..] running)
            {
                open.RemoveAll(request => request.IsCompletedSuccessfully);
                open.Add(AskAsync(running[turn % running.Count], stopping));
            }

            await Task.Delay(Period, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(open);
    }

    private static ClusterStatus Read(JsonElement status, long askedAt)
    {
        var controller = status.GetProperty("controller");
        return new ClusterStatus(
            controller.GetProperty("silo").GetString(),
            controller.GetProperty("epoch").GetInt64(),
            controller.GetProperty("state").ValueEquals("active"),
            status.GetProperty("standby").GetProperty("silo").GetString(),
            status.GetProperty("round").GetInt64(),
            askedAt);
    }

    private async Task AskAsync(SiloProcess silo, CancellationToken stopping)
    {
        try
        {
            var askedAt = TimeProvider.System.GetTimestamp();
            var status = Read((await cluster.Api.SendAsync(silo.Url, HttpMethod.Get, "status", null, stopping))!.Value, askedAt);
            _answers.AddOrUpdate(silo, status, (_, known) => known.AskedAt > askedAt ? known : status);
            if (status.IsActive)
            {
                _activeSince.TryAdd(status.Epoch, TimeProvider.System.GetTimestamp());
            }
        }
        catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException)
        {
            // Silos are down for much of the time.
        }
    }
}

/// <param name="AskedAt">The timestamp of the request.</param>
public sealed record ClusterStatus(string? Controller, long Epoch, bool IsActive, string? Standby, long Round, long AskedAt);
