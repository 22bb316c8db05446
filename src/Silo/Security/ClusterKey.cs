using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using SwanOrleans.Grains.Storage;
using SwanOrleans.Silo.Storage;

namespace SwanOrleans.Silo.Security;

/// <summary>The secret with which silos mark their calls.</summary>
/// <remarks>A gateway passes on whatever sender a client writes into a message, so nothing else tells a silo's call apart.</remarks>
internal sealed class ClusterKey(string key) : IOutgoingGrainCallFilter
{
    private const string Entry = "swan.silo";

    /// <summary>Whether the call in progress came from a silo.</summary>
    public bool IsPresent => RequestContext.Get(Entry) is string given
        && CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(given.AsSpan()), MemoryMarshal.AsBytes(key.AsSpan()));

    /// <summary>The first silo of a cluster stores the key. It is needed before Orleans, and so its grain storage, has started.</summary>
    /// <exception cref="IOException">The storage account cannot be used.</exception>
    public static async Task<ClusterKey> LoadAsync(ServerOptions options, CancellationToken cancellationToken)
    {
        var fresh = new KeyRecord { Key = RandomNumberGenerator.GetHexString(32) };
        if (options.Storage is not { } account)
        {
            return new(fresh.Key);
        }

        var blob = account.Blobs(StorageAccount.Patience).GetBlobContainerClient(options.ClusterId).GetBlobClient("cluster-key");
        try
        {
            try
            {
                await blob.UploadAsync(BinaryData.FromObjectAsJson(fresh, RecordJson.Options), overwrite: false, cancellationToken);
                return new(fresh.Key);
            }
            catch (Azure.RequestFailedException exists) when (exists.Status is 409 or 412)
            {
                var content = (await blob.DownloadContentAsync(cancellationToken)).Value.Content;
                var stored = content.ToObjectFromJson<KeyRecord>(RecordJson.Options);
                stored?.EnsureReadable();
                return new(stored?.Key is [_, ..] key ? key : throw new JsonException("It holds no key."));
            }
        }
        catch (Exception failure) when (failure is not InvalidDataException && !cancellationToken.IsCancellationRequested)
        {
            throw new IOException($"The blob cluster-key cannot be used: {failure.Message.Split('\n')[0]}");
        }
    }

    /// <summary>Being asynchronous, it leaves the caller's context as it was. An answer to a client carries that context.</summary>
    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        if (context.TargetId.IsClient())
        {
            RequestContext.Remove(Entry);
        }
        else if (!IsPresent)
        {
            RequestContext.Set(Entry, key);
        }

        await context.Invoke();
    }

    private sealed class KeyRecord : StoredRecord
    {
        public string Key { get; set; } = "";
    }
}
