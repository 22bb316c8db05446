namespace SwanOrleans.Formats;

/// <summary>Fills in the capacities and latencies that a file leaves out, and says what it assumed.</summary>
internal static class LinkGaps
{
    private const double UsualMbps = 10_000;

    public static List<LinkDraft> FillCapacities(List<LinkDraft> links, LinkDefaults defaults, FaultList faults, Action<string> warn)
    {
        var missing = links.FindAll(link => link.CapacityMbps is null);
        if (missing is [])
        {
            return links;
        }

        var lack = $"{missing.Count} of {links.Count} links state no capacity";
        var mbps = defaults.CapacityMbps ?? UsualMbps;
        if (defaults is { CapacityMbps: null, MayAssume: false })
        {
            faults.Add(missing[0].Line, $"{lack}, and a controller assumes none; state them, or use 'swan convert --capacity RATE'");
        }
        else if (defaults.CapacityMbps is null)
        {
            warn($"{lack}; assumed {Units.FormatRate(mbps)}. --capacity RATE gives another");
        }

        return links.ConvertAll(link => link with { CapacityMbps = link.CapacityMbps ?? mbps });
    }
}
