using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;
using SwanOrleans.Planning.Stability;

namespace SwanOrleans.Planning.Bursts;

/// <summary>Turns a class's allocation into commodities, and their routing back into an allocation.</summary>
internal sealed class BurstProblemBuilder(PreviousTunnels previous, ClassAllocation allocation)
{
    // Of two equally fast paths, the one with fewer hops is the shorter.
    private const double HopLength = 0.01;

    private readonly ClassProblem _problem = allocation.Problem;
    private readonly double[] _inflatedMbps = allocation.InflatedMbps ?? allocation.Rates;
    private readonly double _meanLatencyMs = allocation.Problem.LatencyMs.Where(ms => ms > 0).DefaultIfEmpty(1).Average();
    private readonly List<Commodity> _commodities = [];

    /// <param name="higher">The flows of the classes above, and <paramref name="higherMbps"/> their normal traffic.</param>
    public BurstProblem Build(ReadOnlySpan<ClassMember> members, double[] higherMbps, IEnumerable<PlannedFlow> higher, double together)
    {
        foreach (var member in members)
        {
            var parts = Enumerable.Range(member.First, member.Parts);
            var rateMbps = parts.Sum(part => _problem.RateOf(allocation.Rates, part));
            var canBurst = together > 0 && parts.All(part => !_problem.Slice(allocation.Rates, part).IsEmpty);
            var burstMbps = canBurst ? Math.Max(0, previous.Paths.Flows[member.Flow].PeakMbps - rateMbps ?? 0) : 0;
            foreach (var part in parts)
            {
                Add(member, part, burstMbps / member.Parts);
            }
        }

        var links = previous.Paths.View.Links;
        var numbers = links.Index().ToDictionary(link => link.Item.Name, link => link.Index);
        foreach (var (index, planned) in higher.Where(planned => planned.BurstMbps > 0).Index())
        {
            var hops = Merge(Excesses.OfBurst(planned).Select(hop => (numbers[hop.Link], hop.Mbps / planned.BurstMbps)));
            _commodities.Add(new(~index, -1, [new(hops, 0, [])], [1]) { BurstMbps = planned.BurstMbps });
        }

        double[] capacityMbps = [.. links.Select(link => link.CapacityMbps)];
        return new(capacityMbps, _problem.CapacityMbps, higherMbps, [.. _commodities], Math.Min(together, previous.Paths.Flows.Length));
    }

    public ClassAllocation Apply(double[][] routing)
    {
        var count = _problem.CandidateCount;
        var (rates, inflatedMbps, burstShares) = (new double[count], new double[count], new double[count]);
        foreach (var (commodity, shares) in _commodities.Zip(routing))
        {
            foreach (var (choice, chosen) in commodity.Choices.Zip(shares))
            {
                foreach (var (candidate, share) in choice.Paths)
                {
                    rates[candidate] += chosen * share * commodity.NormalMbps;
                    inflatedMbps[candidate] += chosen * share * commodity.InflatedMbps;
                    burstShares[candidate] += commodity.BurstMbps > 0 ? chosen * share / previous.Paths.PartsOf(commodity.Flow) : 0;
                }
            }
        }

        Trimming.Trim(_problem, rates);
        return allocation with { Rates = rates, InflatedMbps = inflatedMbps, BurstShares = burstShares };
    }

    private static (int Link, double Share)[] Merge(IEnumerable<(int Link, double Share)> hops) =>
        [.. hops.AggregateBy(hop => hop.Link, 0.0, (sum, hop) => sum + hop.Share).Select(hop => (hop.Key, hop.Value))];

    private void Add(ClassMember member, int part, double burstMbps)
    {
        var (first, end) = _problem.CandidatesOf(part);
        var (normalMbps, inflatedMbps) = (_problem.RateOf(allocation.Rates, part), _problem.RateOf(_inflatedMbps, part));
        Choice[] paths = [.. Enumerable.Range(first, end - first).Select(PathOf)];
        double[] start = [.. paths.Select((_, at) => inflatedMbps > 0 ? _inflatedMbps[first + at] / inflatedMbps : at == 0 ? 1 : 0)];
        var isWhole = !previous.Paths.Flows[member.Flow].Splittable;
        var blank = new Commodity(member.Flow, part, paths, start) { IsWhole = isWhole };
        if (inflatedMbps > 0)
        {
            var normal = blank with { NormalMbps = normalMbps, InflatedMbps = inflatedMbps, BurstMbps = isWhole ? burstMbps : 0 };
            _commodities.Add(WithEarlier(normal, member, tunnel => tunnel.RateMbps));
        }

        if (burstMbps > 0 && !(isWhole && inflatedMbps > 0))
        {
            _commodities.Add(WithEarlier(blank with { BurstMbps = burstMbps }, member, tunnel => tunnel.BurstShare));
        }
    }

    private Choice PathOf(int candidate)
    {
        var links = _problem.LinksOf(candidate).ToArray();
        var length = (_problem.LatencyOf(candidate) / _meanLatencyMs) + (HopLength * links.Length);
        return new(Array.ConvertAll(links, link => (link, 1.0)), length, [(candidate, 1)]);
    }

    /// <summary>An earlier split is a choice of its own, so that a program keeps it exactly where it has no reason to change it.</summary>
    private Commodity WithEarlier(Commodity commodity, ClassMember member, Func<Tunnel, double> weightOf)
    {
        var (first, paths) = (_problem.FirstCandidate[commodity.Part], commodity.Choices);
        var used = previous.Of(member.Flow).ToArray()
            .Select(old => (Candidate: _problem.CandidateOf(commodity.Part, old.Path), Weight: weightOf(old.Tunnel)))
            .Where(old => old is { Candidate: >= 0, Weight: > 0 and < double.PositiveInfinity })
            .ToArray();
        if (used.Length < 2 || commodity.IsWhole)
        {
            return commodity with { Earlier = used is [var only] ? only.Candidate - first : null };
        }

        var total = used.Sum(old => old.Weight);
        var split = Array.ConvertAll(used, old => (old.Candidate, Share: old.Weight / total));
        var hops = Merge(split.SelectMany(path => paths[path.Candidate - first].Hops, (path, hop) => (hop.Link, path.Share)));
        var choice = new Choice(hops, split.Sum(path => path.Share * paths[path.Candidate - first].Length), split);
        return commodity with { Choices = [.. paths, choice], Start = [.. commodity.Start, 0], Earlier = paths.Length };
    }
}
