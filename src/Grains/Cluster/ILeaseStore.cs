namespace SwanOrleans.Grains.Cluster;

/// <summary>One record that changes by compare-and-swap. Calls block, so that a busy thread pool cannot delay them.</summary>
public interface ILeaseStore
{
    /// <returns>An empty record and no tag, if none has been written.</returns>
    (LeaseRecord Record, string? Tag) Read();

    /// <returns>The new tag, or null if the record no longer has <paramref name="tag"/>.</returns>
    string? TryWrite(LeaseRecord record, string? tag);
}

/// <summary>Who the controller is, and how far it has come.</summary>
public sealed class LeaseRecord : StoredRecord
{
    public long Epoch { get; init; }

    /// <summary>The epoch with which the holder took the lease.</summary>
    public long Term { get; init; }

    public SiloId? Holder { get; init; }

    /// <summary>The holder has given it up, so nobody need wait for it to lapse.</summary>
    public bool IsReleased { get; init; }

    /// <summary>The holder has rebuilt its view of the network.</summary>
    public bool IsActive { get; init; }

    /// <summary>How many rounds all holders have finished.</summary>
    public long Round { get; init; }
}

/// <summary>The store of a server that runs alone, which its lock on the database already makes the only one.</summary>
public sealed class MemoryLeaseStore : ILeaseStore
{
    private (LeaseRecord Record, string? Tag) _stored = (new(), null);

    public (LeaseRecord Record, string? Tag) Read() => _stored;

    public string? TryWrite(LeaseRecord record, string? tag) =>
        tag == _stored.Tag ? (_stored = (record, Guid.NewGuid().ToString())).Tag : null;
}
