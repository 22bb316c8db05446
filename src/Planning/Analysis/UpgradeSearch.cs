using SwanOrleans.Model;

namespace SwanOrleans.Planning.Analysis;

/// <summary>
/// Finds the links that are worth upgrading. A price cannot tell: it holds only for the next bit, and two bottlenecks in a row share
/// theirs at random. So an estimate only picks the links, and each is then upgraded and the network allocated again.
/// </summary>
internal sealed class UpgradeSearch(Baseline baseline)
{
    private const double Factor = 2;

    // A gain under this part of all traffic is within what two runs of an allocator differ by.
    private const double Noise = 1e-4;

    private readonly Dictionary<Link, double> _heldMbps = new(ReferenceEqualityComparer.Instance);

    /// <summary>Credits a flow's shortfall to its bottlenecks, and less of it the more full links it would take from others.</summary>
    public void Count(FlowShortfall shortfall, ClassRoom room)
    {
        if (shortfall.Links.IsEmpty)
        {
            return;
        }

        foreach (var path in shortfall.Planned.Tunnels.Select(tunnel => room.LinksOf(tunnel.Route)))
        {
            var full = path.Count(link => !room.IsOpen(link));
            foreach (var link in room.Holding(shortfall.Planned, path).Select(link => room[link].Link))
            {
                _heldMbps[link] = _heldMbps.GetValueOrDefault(link) + (shortfall.ShortMbps / (full * full));
            }
        }
    }

    public UpgradeAdvice Try(int trials, int threads, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var candidates = Candidates();
        var tried = candidates[..Math.Min(trials, candidates.Length)];
        if (tried is [])
        {
            return new(candidates.Length, 0, []);
        }

        var settled = baseline.Settle(threads, cancellationToken);
        var before = ClassRates.CarriedBy(settled.Flows);
        var gainful = Trials.Run(baseline, tried, Upgraded, threads, progress, cancellationToken)
            .Where(upgrade => upgrade.GainMbps.Total > Noise * before.Total);
        return new(candidates.Length, tried.Length, [.. gainful.OrderByDescending(upgrade => upgrade.GainMbps.Total)]);

        Upgrade Upgraded(Candidate candidate, int ownThreads)
        {
            var network = baseline.Network.WithCapacities(wire => wire.CapacityMbps * (candidate.Wires.Contains(wire) ? Factor : 1));
            var after = ClassRates.CarriedBy(baseline.On(network, settled, ownThreads, cancellationToken).Plan.Flows);
            var gainMbps = ClassRates.Of(trafficClass => after[trafficClass] - before[trafficClass]);
            return new(candidate.Link, Factor * candidate.Link.CapacityMbps, gainMbps);
        }
    }

    /// <summary>The cables that hold flows back, most promising first.</summary>
    private Candidate[] Candidates()
    {
        var elements = new NetworkElements(baseline.Network);
        var directions =
            from link in baseline.Paths.View.Links
            where _heldMbps.ContainsKey(link)
            let wires = elements.Find(link.Name)?.Wires
            where wires is not null
            let hopeMbps = 1 / ((1 / _heldMbps[link]) + (1 / ((Factor - 1) * link.CapacityMbps)))
            orderby hopeMbps descending
            select (Candidate: new Candidate(link, [.. wires]), HopeMbps: hopeMbps);
        return
        [
            .. directions.GroupBy(direction => direction.Candidate.Wires, HashSet<Wire>.CreateSetComparer())
                .OrderByDescending(cable => cable.Sum(direction => direction.HopeMbps))
                .Select(cable => cable.First().Candidate),
        ];
    }

    private sealed record Candidate(Link Link, HashSet<Wire> Wires);
}
