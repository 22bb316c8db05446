namespace SwanOrleans.Grains.Fencing;

/// <summary>
/// Whether this silo may act. One that was frozen or cut off can have been evicted without knowing it, and its grains then run beside
/// their replacements. So it acts only while it has recent proof that it is still a member of its cluster.
/// </summary>
/// <param name="term">How long a proof lasts. Zero for a server that runs alone, which needs none.</param>
public sealed class SiloFence(TimeSpan term, TimeProvider time)
{
    private const long Never = long.MinValue;

    private readonly Lock _gate = new();
    private long _provedAt = Never;
    private long _epoch;

    /// <summary>The longest that an evicted silo can go on acting.</summary>
    public TimeSpan Term => term;

    public bool IsClustered => term > TimeSpan.Zero;

    public bool IsMember => !IsClustered || (Volatile.Read(ref _provedAt) is var at and not Never && time.GetElapsedTime(at) < term);

    /// <summary>The highest epoch of a controller that this silo has heard of. It outlives the grains, which forget theirs.</summary>
    public long Epoch => Volatile.Read(ref _epoch);

    /// <exception cref="OrleansException">The proof has run out.</exception>
    public void EnsureMember()
    {
        if (!IsMember)
        {
            throw new OrleansException("This silo cannot tell that it is still a member of its cluster.");
        }
    }

    /// <param name="askedAt">A timestamp from before the proof was asked for, so that a pause on the way shortens its life.</param>
    public void Prove(long askedAt)
    {
        lock (_gate)
        {
            Volatile.Write(ref _provedAt, Math.Max(_provedAt, askedAt));
        }
    }

    public void HearOf(long epoch)
    {
        lock (_gate)
        {
            Volatile.Write(ref _epoch, Math.Max(_epoch, epoch));
        }
    }
}
