using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Planning.Analysis;

/// <summary>Works out what a failure costs. One instance serves any number of failures, on any threads.</summary>
/// <param name="settled">What <see cref="Baseline.Settle"/> gives.</param>
internal sealed class FailureTrial(Baseline baseline, Plan settled, CancellationToken cancellationToken)
{
    // Less than this part of a class's traffic is a rounding error, and no loss.
    private const double Dust = 1e-7;

    private readonly Aftermath _aftermath = new(baseline.Paths.View, baseline.Plan);
    private readonly int[] _islands = Reach.Islands(baseline.Paths);
    private readonly ClassRates _carriedMbps = ClassRates.CarriedBy(baseline.Plan.Flows);

    /// <param name="alike">Elements that take the same wires down, as a site and its only link do. They share one plan.</param>
    public FailureOutcome[] Run(NetworkElement[] alike, int threads)
    {
        var network = Failures.Without(baseline.Network, alike[0].Wires);
        var after = baseline.On(network, baseline.IsInForce ? settled : null, threads, cancellationToken);
        return Array.ConvertAll(alike, element => Outcome(element, after));
    }

    private FailureOutcome Outcome(NetworkElement element, Baseline after)
    {
        var (strandedMbps, yieldedMbps) = (default(ClassRates), default(ClassRates));
        foreach (var (index, (flow, rateMbps, _)) in settled.Flows.Index().Where(flow => IsOthers(flow.Item.Flow.Key)))
        {
            if (after.HasPath(index))
            {
                yieldedMbps = yieldedMbps.Plus(flow.Class, rateMbps - after.Plan.Flows[index].RateMbps);
            }
            else
            {
                strandedMbps = strandedMbps.Plus(flow.Class, rateMbps);
            }
        }

        var atOnceMbps = _aftermath.LostMbps(after.Paths.View, IsOthers, cancellationToken);
        return new(element.Kind, element.Name)
        {
            LostAtOnceMbps = ClassRates.Of(trafficClass => Loss(atOnceMbps, trafficClass)),

            // The room that stranded flows leave is a gain to others, which must not hide their loss.
            LostAfterMbps = ClassRates.Of(trafficClass => strandedMbps[trafficClass] + Loss(yieldedMbps, trafficClass)),
            OwnMbps = ClassRates.CarriedBy(baseline.Plan.Flows.Where(planned => !IsOthers(planned.Flow.Key))),
            CarriedAfterMbps = ClassRates.CarriedBy(after.Plan.Flows),
            CutOff = CutOff(Reach.Islands(after.Paths), element.Sites),
        };

        bool IsOthers(FlowKey flow) => !element.Sites.Contains(flow.Source) && !element.Sites.Contains(flow.Destination);
    }

    private double Loss(ClassRates mbps, TrafficClass trafficClass) =>
        mbps[trafficClass] > Dust * _carriedMbps[trafficClass] ? mbps[trafficClass] : 0;

    /// <summary>Where an island falls apart, all but its largest piece. Of equal pieces, the one with the first site stays.</summary>
    private ImmutableArray<string> CutOff(int[] islandsAfter, ImmutableArray<string> failed)
    {
        var sites = baseline.Network.Sites;
        return
        [
            .. Enumerable.Range(0, sites.Length).Where(site => !failed.Contains(sites[site].Name))
                .GroupBy(site => _islands[site])
                .SelectMany(island => island.GroupBy(site => islandsAfter[site]).OrderByDescending(piece => piece.Count()).Skip(1))
                .SelectMany(piece => piece).Order().Select(site => sites[site].Name),
        ];
    }
}
