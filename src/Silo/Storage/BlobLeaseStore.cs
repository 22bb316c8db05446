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
