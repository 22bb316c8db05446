using System.Net;
using System.Security.Cryptography;
using Azure;
using Azure.Data.Tables;
using SwanOrleans.Emulation.Remote;

namespace SwanOrleans.Rig.Cluster;

/// <summary>Real silo processes on Azurite, on loopback or each in a network namespace. Dead ones are restarted.</summary>
public sealed class SiloCluster : IAsyncDisposable
{
    private static readonly TimeSpan RestartPause = TimeSpan.FromMilliseconds(500);

    private readonly Timer _supervisor;

    private SiloCluster() => _supervisor = new(_ => Silos.ForEach(silo => silo.Revive()), null, RestartPause, RestartPause);

    public ImmutableList<SiloProcess> Silos { get; private set; } = [];

    public Azurite Storage { get; private set; } = null!;

    /// <summary>Null where the silos share this machine's loopback.</summary>
    public Lan? Lan { get; private set; }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string AdminToken { get; } = RandomNumberGenerator.GetHexString(48);

    public ClusterApi Api { get; private set; } = null!;

    /// <param name="logFolder">Gets a file for each silo.</param>
    public static async Task<SiloCluster> StartAsync(
        int silos, bool inNamespaces, TimeSpan period, string logFolder, CancellationToken cancellationToken)
    {
        var cluster = new SiloCluster();
        try
        {
            var lan = cluster.Lan = inNamespaces ? await Lan.StartAsync(silos, Path.Combine(logFolder, "lan.log")) : null;
            cluster.Storage = await Azurite.StartAsync(lan?.Address, cancellationToken);
            var settings = new Dictionary<string, string>
            {
                ["SWAN_STORAGE"] = cluster.Storage.ConnectionString,
                ["SWAN_ADMIN_TOKEN"] = cluster.AdminToken,
                ["SWAN_ALLOW_INSECURE"] = "plain-http,plain-orleans,plain-openflow",
                ["SWAN_COUNTER_LAG"] = "0ms",
                ["SWAN_PERIOD"] = $"{period.TotalMilliseconds:0}ms",
            };
            cluster.Silos = [.. Enumerable.Range(0, silos).Select(node =>
                new SiloProcess($"silo-{node}", lan?.AddressOf(node) ?? IPAddress.Loopback, lan?.Enter(node) ?? [], logFolder, settings))];
            cluster.Api = new ClusterApi(cluster.Http, [.. cluster.Silos.Select(silo => silo.Url)], cluster.AdminToken);
            cluster.Silos.ForEach(silo => silo.Run());
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public SiloProcess Silo(string name) => Silos.Single(silo => silo.Name == name);

    /// <summary>Whether Orleans' table lists each silo as active, and no other. An evicted silo may still answer for a moment.</summary>
    public async Task<bool> IsWholeAsync(CancellationToken cancellationToken)
    {
        try
        {
            var members = await new TableClient(Storage.ConnectionString, "OrleansSiloInstances")
                .QueryAsync<TableEntity>("Status eq 'Active'", cancellationToken: cancellationToken).ToListAsync(cancellationToken);
            return members.Select(row => $"{row["Address"]}:{row["Port"]}").Order(StringComparer.Ordinal)
                .SequenceEqual(Silos.Select(silo => $"{silo.Peer}").Order(StringComparer.Ordinal));
        }
        catch (RequestFailedException)
        {
            return false;
        }
    }

    /// <summary>The silos on which some service broker last started, going by their logs, whose lines begin with the time.</summary>
    public List<SiloProcess> FindBrokers() =>
    [
        .. Silos
            .SelectMany(silo => File.ReadLines(silo.LogPath), (silo, line) => (Silo: silo, Parts: line.Split("ServiceBrokerGrain[510]")))
            .Where(entry => entry.Parts.Length == 2)
            .OrderByDescending(entry => entry.Parts[0], StringComparer.Ordinal)
            .DistinctBy(entry => entry.Parts[1]).Select(entry => entry.Silo).Distinct(),
    ];

    public async ValueTask DisposeAsync()
    {
        await _supervisor.DisposeAsync();
        Http.Dispose();
        await Task.WhenAll(Silos.Select(silo => silo.DisposeAsync().AsTask()));
        await (Storage?.DisposeAsync() ?? default);
        await (Lan?.DisposeAsync() ?? default);
    }
}
