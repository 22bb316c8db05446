namespace SwanOrleans.Emulation;

/// <summary>Safety rule 1, for the links whose load has changed.</summary>
internal sealed class CongestionJudge(double scratch, BreachLog log)
{
    private readonly HashSet<LinkState> _changed = [];
    private double _peakLoad;

    public double Scratch { get; set; } = scratch;

    public double? MaxLoad { get; set; }

    public static void Validate(double scratch)
    {
        if (scratch is not (>= 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(scratch), scratch, "The scratch share must be at least 0 and below 1.");
        }
    }

    public void Notice(LinkState link) => _changed.Add(link);

    /// <summary>Excuses the overload that a change of topology has just caused. Hosts may yet use all of their grants.</summary>
    public void Tolerate(IEnumerable<LinkState> links)
    {
        foreach (var link in links)
        {
            link.Tolerated = link.IsUp ? Load.Max(link.Tolerated, Load.Max(link.Counted, link.Believed)) : default;
            Notice(link);
        }
    }

    public void Judge()
    {
        foreach (var link in _changed)
        {
            if (link.IsUp)
            {
                Judge(link);
            }
            else
            {
                link.IsInBreach = false;
            }
        }

        _changed.Clear();
    }

    public double TakePeakLoad(IEnumerable<LinkState> links)
    {
        var peak = _peakLoad;
        _peakLoad = links.Where(link => link.IsUp).Select(Utilization).Append(0).Max();
        return peak;
    }

    private static double Utilization(LinkState link) => link.Counted.AllMbps / link.Wire.CapacityMbps;

    private void Judge(LinkState link)
    {
        _peakLoad = Math.Max(_peakLoad, Utilization(link));
        var (capacity, looser) = (link.Wire.CapacityMbps, MaxLoad ?? 0);
        var bound = new Load(capacity * Math.Max(1, looser), capacity * Math.Max(1 / (1 - Scratch), looser));
        if (!Load.Max(link.Counted, link.Believed).Exceeds(bound))
        {
            link.Tolerated = default;
        }

        bound = Load.Max(bound, link.Tolerated);
        var breached = link.Counted.Exceeds(bound);
        if (breached && !link.IsInBreach)
        {
            var (traffic, rate, limit) = BreachLog.Exceeds(link.Counted.ProtectedMbps, bound.ProtectedMbps)
                ? ("interactive and elastic traffic", link.Counted.ProtectedMbps, bound.ProtectedMbps)
                : ("traffic", link.Counted.AllMbps, bound.AllMbps);
            log.Add(1, $"Link {link.Wire.Name} carries {rate:0.###} Mbps of {traffic}, where {limit:0.###} Mbps are allowed.");
        }

        link.IsInBreach = breached;
    }
}
