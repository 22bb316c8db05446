namespace SwanOrleans.Grains.Fencing;

/// <summary>Finds the proofs for a <see cref="SiloFence"/>.</summary>
/// <param name="isListed">Asks storage whether this silo is still a member. Null when storage does not answer.</param>
/// <param name="vouches">Asks a peer the same. Null when the peer does not answer.</param>
public sealed class RollCall<TPeer>(SiloFence fence, Func<Task<bool?>> isListed, Func<TPeer, Task<bool?>> vouches, TimeProvider time)
{
    /// <summary>One call of the roll. Calls may overlap.</summary>
    /// <param name="peers">Every other member, as far as this silo knows.</param>
    public async Task CallAsync(IReadOnlyList<TPeer> peers)
    {
        var askedAt = time.GetTimestamp();
        var answering = Task.WhenAll(peers.Select(vouches));

        // It takes every peer to stand in for storage: the one that is silent may be the one that has evicted this silo.
        if (await isListed() ?? Array.TrueForAll(await answering, answer => answer == true))
        {
            fence.Prove(askedAt);
        }
    }
}
