using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;

namespace SwanOrleans.Silo.Storage;

public enum StorageIdentity
{
    /// <summary>The connection string holds the key.</summary>
    None,
    Managed,
    Workload,
}

/// <summary>An Azure Storage account. It is no record, so that printing it shows no key.</summary>
/// <param name="connection">A connection string or, with an identity, the URL of the account's blob service.</param>
/// <param name="clientId">Chooses among several identities.</param>
public sealed class StorageAccount(string connection, StorageIdentity identity = StorageIdentity.None, string? clientId = null)
{
    /// <summary>How long one request may take. None is tried again, so that a write is refused soon when storage is down.</summary>
    internal static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private const int StartAttempts = 5;

    private TokenCredential? Credential => field ??= identity switch
    {
        StorageIdentity.Managed => new ManagedIdentityCredential(
            clientId is null ? ManagedIdentityId.SystemAssigned : ManagedIdentityId.FromUserAssignedClientId(clientId)),
        StorageIdentity.Workload => new WorkloadIdentityCredential(clientId is null ? new() : new() { ClientId = clientId }),
        _ => null,
    };

    internal BlobServiceClient Blobs(TimeSpan timeout)
    {
        var options = Hasty(new BlobClientOptions(), timeout);
        return Credential is null ? new(connection, options) : new(new Uri(connection), Credential, options);
    }

    internal TableServiceClient Tables()
    {
        var options = Hasty(new TableClientOptions(), Patience);
        return Credential is null
            ? new(connection, options)
            : new(new Uri(connection.Replace(".blob.", ".table.", StringComparison.Ordinal)), Credential, options);
    }

    /// <summary>Makes the cluster's container, and so finds out early whether the account can be used.</summary>
    /// <exception cref="IOException">It cannot. The message does not quote the connection string.</exception>
    internal async Task PrepareAsync(string container, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                _ = Tables();
                await Blobs(Patience).GetBlobContainerClient(container).CreateIfNotExistsAsync(cancellationToken: cancellationToken);
                return;
            }
            catch (Exception failure) when (failure is FormatException or ArgumentException or InvalidOperationException)
            {
                throw new IOException(identity == StorageIdentity.None
                    ? "--storage is no connection string for the blobs and tables of an Azure Storage account. Copy one from the account."
                    : "With an identity, --storage must be the account's URL, such as https://NAME.blob.core.windows.net.");
            }
            catch (Exception failure) when (!cancellationToken.IsCancellationRequested)
            {
                if (attempt == StartAttempts || failure is RequestFailedException { Status: >= 400 and < 500 })
                {
                    throw new IOException($"The storage account cannot be used: {failure.Message.Split('\n')[0]}");
                }
            }

            await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
        }
    }

    private static T Hasty<T>(T options, TimeSpan timeout)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.NetworkTimeout) = (0, timeout);
        (options.Diagnostics.IsLoggingEnabled, options.Diagnostics.IsDistributedTracingEnabled) = (false, false);
        return options;
    }
}
