using System.Text.Json;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Emulation.Remote;

namespace SwanOrleans.Rig.Chaos;

/// <summary>A host that always wants to send to one site, sends all that it is granted, and notes when that is nothing.</summary>
internal sealed class WatchedHost(string service, string name, string site, string destination, EmulatedNetwork network)
{
    private const double PolledMbps = 2;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PollPatience = TimeSpan.FromSeconds(2);

    private readonly HostTraffic _traffic = new($"{service}/{name}", site, network);
    private readonly Lock _gate = new();
    private GrantClient? _client;
    private DateTimeOffset? _until;
    private DateTimeOffset _askedAt;
    private string? _loss;
    private volatile int _wantedMbps;

    public double DemandMbps => _client is null ? PolledMbps : _wantedMbps;

    public bool Sends(string byService, string source, string to) => (service, site, destination) == (byService, source, to);

    /// <summary>Whether it holds a rate above zero that it asked for after that time.</summary>
    public bool IsServedSince(DateTimeOffset time)
    {
        lock (_gate)
        {
            return _askedAt > time && _until > DateTimeOffset.UtcNow;
        }
    }

    /// <summary>How it was first left without a grant since the last call, or null if it never was.</summary>
    public string? TakeLoss()
    {
        lock (_gate)
        {
            NoteExpiry();
            return Interlocked.Exchange(ref _loss, null);
        }
    }

    /// <summary>A polling host's demand stays as it is: each cut in its grant would hold a round up for a grant's life.</summary>
    public void Want(int rateMbps)
    {
        _wantedMbps = rateMbps;
        _client?.SetDemands([new DestinationRate(destination, rateMbps)]);
    }

    public Task RunClientAsync(ClusterApi api, CancellationToken stopping)
    {
        _client = new GrantClient(api.Connect(service, name), site, TimeProvider.System);
        _client.Granted += held => Obey(held.Grant, DateTimeOffset.UtcNow + held.Remaining);
        return _client.RunAsync(stopping);
    }

    /// <summary>Sends nothing but its site and demand, as a script with curl would, and turns to the next silo after a failure.</summary>
    public async Task PollAsync(ClusterApi api, IReadOnlyList<Uri> silos, CancellationToken stopping)
    {
        var route = $"services/{service}/hosts/{name}/grants";
        var body = JsonSerializer.Serialize(new { site, demands = new[] { new { destination, rateMbps = PolledMbps } } });
        for (var turn = 0; !stopping.IsCancellationRequested;)
        {
            var (askedAt, pause) = (DateTimeOffset.UtcNow, Task.Delay(PollPeriod, stopping));
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            limit.CancelAfter(PollPatience);
            try
            {
                var answer = await api.SendAsync(silos[turn], HttpMethod.Post, route, body, limit.Token);
                var grant = answer!.Value.Deserialize<Grant>(JsonSerializerOptions.Web)!;
                Obey(grant, askedAt.AddSeconds(grant.ValidForSeconds));
            }
            catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException or InvalidDataException)
            {
                turn = (turn + 1) % silos.Count;
            }

            await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void Obey(Grant grant, DateTimeOffset until)
    {
        lock (_gate)
        {
            NoteExpiry();
            _traffic.Obey(grant, until);
            var isZero = grant.Grants.Sum(rate => rate.RateMbps) == 0;
            _loss ??= isZero && _until is not null ? $"{service}/{name} was granted 0 at {DateTimeOffset.UtcNow:HH:mm:ss.fff}" : null;
            (_askedAt, _until) = (until.AddSeconds(-grant.ValidForSeconds), isZero ? null : until);
        }
    }

    private void NoteExpiry() =>
        _loss ??= _until < DateTimeOffset.UtcNow ? $"the grant of {service}/{name} ran out at {_until:HH:mm:ss.fff}" : null;
}
