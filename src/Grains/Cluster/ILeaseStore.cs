namespace SwanOrleans.Grains.Cluster;

/// <summary>One record that changes by compare-and-swap. Calls block, so that a busy thread pool cannot delay them.</summary>
public interface ILeaseStore
{
    /// <returns>An empty record and no tag, if none has been written.</returns>
    (LeaseRecord Record, string? Tag) Read();

    /// <returns>The new tag, or null if the record no longer has <paramref name="tag"/>.</returns>
    string? TryWrite(LeaseRecord record, string? tag);
}
