using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>The keys <c>split</c> and <c>ranges</c>, which say how the switches of a site, or one switch, divide a flow.</summary>
internal static class SplitKeys
{
    private const int UsualRanges = 16;

    private static readonly ValueKind<ulong> Whole = ValueKinds.Whole(2, 256);
    private static readonly ValueKind<bool> ByRanges = new(TryParseSplit, "groups or ranges");
    private static readonly ValueKind<ulong> Ranges =
        new((text, out value) => Whole.TryParse(text, out value) && ulong.IsPow2(value), "a power of two from 2 to 256");

    /// <summary>The number of address ranges, or null for select groups.</summary>
    /// <param name="inherited">The same for the switch's site.</param>
    public static int? Read(Fields fields, int? inherited, FaultList faults)
    {
        var (byRanges, count) = (fields.Get("split", ByRanges), (int?)fields.Get("ranges", Ranges));
        if (byRanges ?? inherited is not null)
        {
            return count ?? inherited ?? UsualRanges;
        }

        if (count is not null && (byRanges is not null || fields["split"] is null))
        {
            faults.Add(fields.LineOf("ranges"), $"ranges is {count}, but the split is by groups; write split: ranges, or remove it");
        }

        return null;
    }

    /// <summary>Refuses a prefix that a switch of another site cannot cut into its ranges.</summary>
    public static void CheckPrefixes(List<SiteDraft> drafts, List<Site> sites, FaultList faults)
    {
        // One of the two finest sites is another than the one in hand.
        var finest = sites.Select(site => (Site: site, Switch: site.Switches.MaxBy(device => device.Ranges ?? 0)!))
            .OrderByDescending(row => row.Switch.Ranges ?? 0).Take(2).ToList();
        foreach (var (draft, site) in drafts.Zip(sites))
        {
            var device = finest.Find(row => !ReferenceEquals(row.Site, site)).Switch;
            foreach (var prefix in site.Prefixes.Where(prefix => device?.CanDivide(prefix) == false))
            {
                faults.Add(draft.Line, $"prefix {prefix} has too few addresses for the {device!.Ranges} ranges of "
                    + $"{Printable.Quote(device.Name)}; widen it, or give that switch fewer ranges");
            }
        }
    }

    private static bool TryParseSplit(ReadOnlySpan<char> text, out bool byRanges)
    {
        byRanges = text.Equals("ranges", StringComparison.OrdinalIgnoreCase);
        return byRanges || text.Equals("groups", StringComparison.OrdinalIgnoreCase);
    }
}
