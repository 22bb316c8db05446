using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SwanOrleans.Grains.Cluster;

namespace SwanOrleans.Silo.Storage;

/// <summary>The lease as one blob under its ETag. Azure's own blob leases cannot be shorter than 15 s.</summary>
internal sealed class BlobLeaseStore(BlobClient blob) : ILeaseStore
{
    private readonly RecordJson _json = new();

    public (LeaseRecord Record, string? Tag) Read()
    {
        try
        {
            var found = blob.DownloadContent().Value;
            return (_json.Deserialize<LeaseRecord>(found.Content), found.Details.ETag.ToString());
        }
        catch (RequestFailedException missing) when (missing.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return (new(), null);
        }
    }

    /// <summary>By the storage's own clock. Giving it up counts too, since a standby is about to take it.</summary>
    /// <exception cref="OrleansException">Storage did not answer.</exception>
    public async Task<bool> WasRenewedWithinAsync(TimeSpan span)
    {
        try
        {
            var answer = await blob.GetPropertiesAsync();
            return !(answer.GetRawResponse().Headers.Date - answer.Value.LastModified > span);
        }
        catch (RequestFailedException missing) when (missing.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return false;
        }
        catch (Exception failure) when (failure is RequestFailedException or OperationCanceledException or IOException)
        {
            throw new OrleansException($"The lease cannot be read: {failure.GetType().Name}.");
        }
    }

    public string? TryWrite(LeaseRecord record, string? tag)
    {
        try
        {
            BlobRequestConditions unchanged = tag is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = new ETag(tag) };
            return blob.Upload(_json.Serialize(record), new BlobUploadOptions { Conditions = unchanged }).Value.ETag.ToString();
        }
        catch (RequestFailedException overtaken) when (overtaken.Status is 409 or 412)
        {
            return null;
        }
    }
}
