using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>
/// What cannot wait for the end of a round. A burst route that has lost a link or a rule is withdrawn, and the meters of a policed flow
/// make room for its rises, or they would hold back traffic that has been granted.
/// </summary>
internal static class ExcessOpening
{
    /// <param name="risesMbps">By flow between sites.</param>
    /// <returns>The rules that change, by the flows whose source is their switch.</returns>
    public static Dictionary<FlowKey, IngressRule> Of(NetworkView view, IReadOnlyDictionary<FlowKey, double> risesMbps) =>
        (from report in view.Reports.Values
         where report.IsReachable
         from rule in report.Table?.Ingress ?? []
         where rule.Excess is not null
         let part = new FlowKey(report.Name, rule.Destination, rule.Class)
         let opened = rule with { Excess = Open(view, part, rule, risesMbps.GetValueOrDefault(view.SiteKey(part))) }
         where opened != rule
         select (part, opened)).ToDictionary();

    private static Excess? Open(NetworkView view, FlowKey part, IngressRule rule, double riseMbps)
    {
        var excess = rule.Excess!;
        if (excess.Buckets.Select(bucket => bucket.Label).Except(view.BurstLabels(part.Source, rule).Values).Any())
        {
            return null;
        }

        return rule.Class == TrafficClass.Interactive || riseMbps == 0 ? excess : excess with
        {
            Meters = [.. excess.Meters.Select(meter => meter with { RateKbps = WantedExcess.Kbps((meter.RateKbps / 1000.0) + riseMbps) })],
        };
    }
}
