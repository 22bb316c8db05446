using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Grains.Cluster;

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
