namespace SwanOrleans.Grains.Cluster;

/// <summary>The store of a server that runs alone, which its lock on the database already makes the only one.</summary>
public sealed class MemoryLeaseStore : ILeaseStore
{
    private (LeaseRecord Record, string? Tag) _stored = (new(), null);

    public (LeaseRecord Record, string? Tag) Read() => _stored;

    public string? TryWrite(LeaseRecord record, string? tag) =>
        tag == _stored.Tag ? (_stored = (record, Guid.NewGuid().ToString())).Tag : null;
}
