using System.Buffers.Binary;
using System.Net;

namespace SwanOrleans.Formats;

/// <summary>Sees that no address belongs to two sites, and gives a /16 to each site that states no prefix.</summary>
internal static class SitePrefixes
{
    // A block is a /16, numbered by its first two bytes. Defaults run from 10.1 up to the loopback range.
    private const int BaseBlock = 10 << 8;
    private const int LoopbackBlock = 127 << 8;

    public static List<ImmutableArray<IPNetwork>> Assign(List<SiteDraft> sites, FaultList faults)
    {
        var stated = StatedBlocks(sites, faults);
        var numbers = new Queue<int>(Numbering.ByPosition(sites, site => site.Prefixes is [], n => stated.Contains(BaseBlock + n)));
        return sites.ConvertAll<ImmutableArray<IPNetwork>>(site =>
        {
            if (site.Prefixes is not [])
            {
                return [.. site.Prefixes];
            }

            var block = BaseBlock + numbers.Dequeue();
            if (block >= LoopbackBlock)
            {
                faults.Add(site.Line, $"no default prefix is free for site {Printable.Quote(site.Name)}; give it prefixes");
            }

            return [new IPNetwork(new IPAddress([(byte)(block >> 8), (byte)block, 0, 0]), 16)];
        });
    }

    private static HashSet<int> StatedBlocks(List<SiteDraft> sites, FaultList faults)
    {
        var blocks = new HashSet<int>();
        var claims = sites.SelectMany(site => site.Prefixes, (site, prefix) => new Claim(site, prefix));
        Claim? previous = null;

        // Prefixes nest or are apart, so in this order only the last good one can hold the next.
        foreach (var claim in claims.OrderBy(claim => claim.First).ThenBy(claim => claim.Prefix.PrefixLength))
        {
            if (previous is not null && claim.First <= previous.Last)
            {
                var owner = Printable.Quote(previous.Site.Name);
                faults.Add(claim.Site.Line, $"prefix {claim.Prefix} overlaps {previous.Prefix} of site {owner}; change one of the two");
                continue;
            }

            previous = claim;
            for (var block = claim.First >> 16; block <= claim.Last >> 16; block++)
            {
                blocks.Add((int)block);
            }
        }

        return blocks;
    }

    private sealed record Claim(SiteDraft Site, IPNetwork Prefix)
    {
        public long First { get; } = BinaryPrimitives.ReadUInt32BigEndian(Prefix.BaseAddress.GetAddressBytes());

        public long Last => First + (1L << (32 - Prefix.PrefixLength)) - 1;
    }
}
