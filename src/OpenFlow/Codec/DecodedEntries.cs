using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SwanOrleans.OpenFlow;

/// <summary>
/// The rules or groups that a switch last listed, by their bytes. Nearly all are in its next listing too, and are then neither decoded
/// nor allocated again.
/// </summary>
internal sealed class DecodedEntries<T>
    where T : class
{
    /// <summary>Bounds what a listing that never ends can take.</summary>
    private const int MostEntries = 1 << 18;

    private readonly Dictionary<byte[], (T Entry, long Listing)> _known = new(new ByContent());
    private long _listing;

    /// <summary>The entry that had these bytes, which then counts as listed again.</summary>
    public T? Find(ReadOnlySpan<byte> bytes)
    {
        ref var known = ref CollectionsMarshal.GetValueRefOrNullRef(_known.GetAlternateLookup<ReadOnlySpan<byte>>(), bytes);
        if (Unsafe.IsNullRef(ref known))
        {
            return null;
        }

        known.Listing = _listing;
        return known.Entry;
    }

    public T Keep(ReadOnlySpan<byte> bytes, T entry)
    {
        if (_known.Count < MostEntries)
        {
            _known[bytes.ToArray()] = (entry, _listing);
        }

        return entry;
    }

    /// <summary>Forgets those that were not listed this time.</summary>
    public void EndListing()
    {
        foreach (var (bytes, (_, listing)) in _known)
        {
            if (listing != _listing)
            {
                _known.Remove(bytes);
            }
        }

        _listing++;
    }

    private sealed class ByContent : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? one, byte[]? other) => one.AsSpan().SequenceEqual(other);

        public bool Equals(ReadOnlySpan<byte> one, byte[] other) => one.SequenceEqual(other);

        public int GetHashCode(byte[] bytes) => GetHashCode(bytes.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> bytes)
        {
            var hash = default(HashCode);
            hash.AddBytes(bytes);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> bytes) => bytes.ToArray();
    }
}
