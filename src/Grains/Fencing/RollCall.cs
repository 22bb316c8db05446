namespace SwanOrleans.Grains.Fencing;

/// <summary>Finds the proofs for a <see cref="SiloFence"/>, and the peers that have fallen silent.</summary>
/// <param name="isListed">Asks storage whether this silo is still a member. Null when storage does not answer.</param>
/// <param name="vouches">Asks a peer the same. Null when the peer does not answer.</param>
public sealed class RollCall<TPeer>(SiloFence fence, Func<Task<bool?>> isListed, Func<TPeer, Task<bool?>> vouches, TimeProvider time)
    where TPeer : notnull
{
    /// <summary>This many calls are made in one term of the fence.</summary>
    public const int CallsPerTerm = 5;

    private readonly Lock _gate = new();
    private Dictionary<TPeer, int> _misses = [];

    /// <summary>One call of the roll. Calls may overlap.</summary>
    /// <param name="peers">Every other member, as far as this silo knows.</param>
    /// <returns>The peers that should be evicted.</returns>
    public async Task<List<TPeer>> CallAsync(IReadOnlyList<TPeer> peers)
    {
        var askedAt = time.GetTimestamp();
        var answering = Task.WhenAll(peers.Select(vouches));

        // It takes every peer to stand in for storage: the one that is silent may be the one that has evicted this silo.
        var isMember = await isListed() ?? Array.TrueForAll(await answering, answer => answer == true);
        if (isMember)
        {
            fence.Prove(askedAt);
        }

        var answers = await answering;
        lock (_gate)
        {
            // Only a majority may accuse, or a silo that is cut off would evict the rest. Misses are counted and not timed, so that
            // a pause of this silo is not held against the others.
            var mayAccuse = isMember && 2 * (1 + answers.Count(answer => answer == true)) > 1 + peers.Count;
            _misses = peers.Where((_, index) => mayAccuse && answers[index] is null)
                .ToDictionary(peer => peer, peer => _misses.GetValueOrDefault(peer) + 1);
            return [.. _misses.Where(peer => peer.Value % (CallsPerTerm - 1) == 0).Select(peer => peer.Key)];
        }
    }
}
