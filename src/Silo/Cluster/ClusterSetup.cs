using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;
using SwanOrleans.Grains;
using SwanOrleans.Silo.Storage;

namespace SwanOrleans.Silo.Cluster;

internal static class ClusterSetup
{
    /// <param name="database">The storage of a server that runs alone.</param>
    public static ISiloBuilder UseCluster(this ISiloBuilder silo, ServerOptions options, SqliteGrainStorage? database)
    {
        var (siloPort, gatewayPort) = (options.SiloPort ?? Ports.FindFree(), options.GatewayPort ?? Ports.FindFree());
        if (options.Storage is { } account)
        {
            silo.UseAzure(account, options);
        }
        else
        {
            silo.UseDevelopmentClustering(new IPEndPoint(options.Advertise, siloPort));
            silo.Services.AddKeyedSingleton<IGrainStorage>(StoredRecord.Storage, (_, _) => database!);
        }

        return silo
            .Configure<SiloOptions>(named => named.SiloName = options.Name)
            .Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (options.ClusterId, "swan"))
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (options.Advertise, siloPort, gatewayPort);
                endpoints.SiloListeningEndpoint = new IPEndPoint(options.Listen, siloPort);
                endpoints.GatewayListeningEndpoint = new IPEndPoint(options.Listen, gatewayPort);
            });
    }

    /// <summary>Records are blobs, since a row of a table holds less than 1 MB and a large network is more.</summary>
    private static void UseAzure(this ISiloBuilder silo, StorageAccount account, ServerOptions options) => silo
        .UseAzureStorageClustering(table => table.TableServiceClient = account.Tables())
        .AddAzureBlobGrainStorage(StoredRecord.Storage, (AzureBlobStorageOptions blobs) =>
        {
            (blobs.BlobServiceClient, blobs.ContainerName) = (account.Blobs(StorageAccount.Patience), options.ClusterId);
            blobs.GrainStorageSerializer = new RecordJson();
        })
        .Configure<ClusterMembershipOptions>(membership =>
        {
            (membership.ProbeTimeout, membership.NumMissedProbesLimit) = (options.Failover.ProbeTimeout, 2);
            membership.TableRefreshTimeout = membership.IAmAliveTablePublishTimeout = options.Failover.ProbeTimeout;
        });
}
