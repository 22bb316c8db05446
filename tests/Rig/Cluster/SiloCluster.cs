using System.Net;
using System.Security.Cryptography;
using Azure;
using Azure.Data.Tables;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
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

    /// <summary>Asks Orleans which silos have a service broker on them.</summary>
    public async Task<List<SiloProcess>> FindBrokersAsync(CancellationToken cancellationToken)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client => client.UseStaticClustering([.. Silos.Select(silo => silo.Gateway)])
            .Configure<Orleans.Configuration.ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "swan"));
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        using var host = builder.Build();
        await host.StartAsync(cancellationToken);
        var grains = await host.Services.GetRequiredService<IClusterClient>().GetGrain<IManagementGrain>(0)
            .GetSimpleGrainStatistics(cancellationToken);
        await host.StopAsync(cancellationToken);
        return [.. Silos.Where(silo => grains.Any(kind => kind.ActivationCount > 0 && kind.SiloAddress.Endpoint.Equals(silo.Peer)
            && kind.GrainType.Contains("ServiceBroker", StringComparison.Ordinal)))];
    }

    public async ValueTask DisposeAsync()
    {
        await _supervisor.DisposeAsync();
        Http.Dispose();
        await Task.WhenAll(Silos.Select(silo => silo.DisposeAsync().AsTask()));
        await (Storage?.DisposeAsync() ?? default);
        await (Lan?.DisposeAsync() ?? default);
    }

    /// <summary>Leaves Ctrl-C to the program that uses the rig.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
