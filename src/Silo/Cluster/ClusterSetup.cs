using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Shadow;
using SwanOrleans.Grains.Storage;
using SwanOrleans.Silo.Storage;

namespace SwanOrleans.Silo.Cluster;

internal static class ClusterSetup
{
    private const string AllRecords = "all-records";

    /// <param name="database">The storage of a server that runs alone.</param>
    public static ISiloBuilder UseCluster(this ISiloBuilder silo, ServerOptions options, SqliteGrainStorage? database)
    {
        var (siloPort, gatewayPort) = (options.SiloPort ?? Ports.FindFree(), options.GatewayPort ?? Ports.FindFree());

        // Shadow silos form a cluster of their own, so no grain of one kind is ever called by the other. No given id has a dot.
        var isShadow = options.Control.IsShadow;
        var (clusterId, records) = isShadow ? ($"{options.ClusterId}.shadow", AllRecords) : (options.ClusterId, StoredRecord.Storage);
        if (isShadow)
        {
            silo.Services.AddKeyedSingleton<IGrainStorage>(
                StoredRecord.Storage, (services, _) => new ShadowStorage(services.GetRequiredKeyedService<IGrainStorage>(records)));
        }

        if (options.Storage is { } account)
        {
            silo.UseAzure(account, records, options);
            silo.Services.AddSingleton<IFatalErrorHandler, FatalErrors>();
        }
        else
        {
            silo.UseDevelopmentClustering(new IPEndPoint(options.Advertise, siloPort));
            silo.Services.AddKeyedSingleton<IGrainStorage>(records, (_, _) => database!);
        }

        // Nobody can take the lease from a server that runs alone, so it need never lapse.
        var failover = options.Storage is null ? options.Failover with { Lease = TimeSpan.FromDays(20) } : options.Failover;
        silo.Services
            .PostConfigure<GrainTypeOptions>(hosted => ShadowGrains.Choose(hosted, isShadow))
            .AddSingleton(failover)
            .AddSingleton(Guard(options))
            .AddSingleton<Silos>()
            .AddSingleton(services => new Lease(
                LeaseStore(options), services.GetRequiredService<Silos>().Self, failover, services.GetRequiredService<TimeProvider>()))
            .AddSingleton<LeaseKeeper>()
            .AddSingleton<SiloWatch>()
            .AddSingleton<ClusterNode>();
        return silo
            .AddSiloBoundGrains()
            .Configure<SiloOptions>(named => named.SiloName = options.Name)
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (clusterId, "swan"))
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (options.Advertise, siloPort, gatewayPort);
                endpoints.SiloListeningEndpoint = new IPEndPoint(options.Listen, siloPort);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(options.Listen, gatewayPort);
            });
    }

    private static ILeaseStore LeaseStore(ServerOptions options) =>
        options.Storage is { } account ? LeaseBlob(account, options, options.Control.IsShadow) : new MemoryLeaseStore();

    private static BlobLeaseStore LeaseBlob(StorageAccount account, ServerOptions options, bool isShadow) => new(
        account.Blobs(options.Failover.Lease * 2).GetBlobContainerClient(options.ClusterId)
            .GetBlobClient(isShadow ? $"{ShadowStorage.Prefix}lease.json" : "lease.json"));

    private static ShadowGuard Guard(ServerOptions options)
    {
        if (options is not { Storage: { } account, Control.IsShadow: true })
        {
            return new();
        }

        // Long enough for a live cluster that is between two controllers to count as running.
        var (live, span) = (LeaseBlob(account, options, isShadow: false), options.Failover.TakeOverAfter + TimeSpan.FromSeconds(10));
        return new(() => live.WasRenewedWithinAsync(span));
    }

    /// <summary>Records are blobs, since a row of a table holds less than 1 MB and a large network is more.</summary>
    private static void UseAzure(this ISiloBuilder silo, StorageAccount account, string records, ServerOptions options) => silo
        .UseAzureStorageClustering(table => table.TableServiceClient = account.Tables())
        .AddAzureBlobGrainStorage(records, (AzureBlobStorageOptions blobs) =>
        {
            (blobs.BlobServiceClient, blobs.ContainerName) = (account.Blobs(StorageAccount.Patience), options.ClusterId);
            blobs.GrainStorageSerializer = new RecordJson();
        })
        .Configure<ClusterMembershipOptions>(membership =>
        {
            (membership.ProbeTimeout, membership.NumMissedProbesLimit) = (options.Failover.ProbeTimeout, 3);
            membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = options.Failover.ProbeTimeout;
        });
}
