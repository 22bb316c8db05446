using SwanOrleans.Grains.Controller.Updates;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>
/// Brokers hold rates between sites, and updates move the parts of flows that enter each switch. A site's traffic enters its
/// switches in equal parts, so a limit at one switch limits them all.
/// </summary>
internal sealed class SwitchParts(NetworkView view, SiteView sites)
{
    private readonly Dictionary<FlowKey, double> _partsMbps = [];

    public SplitBuckets Buckets { get; } = new(view.Network);

    public FlowKey SiteKey(Flow part) => view.SiteKey(part.Key);

    /// <summary>The same splits at other rates between sites. A flow that has none there keeps its own.</summary>
    public Plan At(Plan plan, IReadOnlyDictionary<FlowKey, double> siteRatesMbps) => plan with
    {
        Flows = [.. plan.Flows.Select(planned =>
            siteRatesMbps.TryGetValue(SiteKey(planned.Flow), out var rateMbps) ? planned.At(rateMbps / Count(planned.Flow)) : planned)],
    };

    public int Count(Flow part) => sites.IngressSwitches(SiteKey(part).Source).Length;

    public void Limit(Dictionary<FlowKey, double> siteRatesMbps, IEnumerable<(Flow Flow, double RateMbps)> partLimits)
    {
        foreach (var (part, limitMbps) in partLimits)
        {
            // Arithmetic noise is not worth a word to the hosts.
            if (siteRatesMbps.GetValueOrDefault(SiteKey(part)) > limitMbps * Count(part) * (1 + 1e-12))
            {
                siteRatesMbps[SiteKey(part)] = limitMbps * Count(part);
            }
        }
    }

    /// <summary>Notes a part's new rate, and gives what its site may then send: the least of its parts, times their number.</summary>
    public KeyValuePair<FlowKey, double> Set(Flow part, double rateMbps, IReadOnlyDictionary<FlowKey, double> startMbps)
    {
        _partsMbps[part.Key] = rateMbps;
        var key = SiteKey(part);
        var switches = sites.IngressSwitches(key.Source);
        return new(key, switches.Min(name => _partsMbps.TryGetValue(key with { Source = name }, out var partMbps)
            ? partMbps * switches.Length
            : startMbps.GetValueOrDefault(key)));
    }
}
