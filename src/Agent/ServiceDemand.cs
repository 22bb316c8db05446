using SwanOrleans.Contracts;

namespace SwanOrleans.Agent;

/// <summary>Estimates one service's demand to each site from what it offered to the kernel.</summary>
/// <param name="firstMbps">What it may send to a site before its first grant.</param>
internal sealed class ServiceDemand(double openingMbps, double firstMbps = 0)
{
    private Dictionary<string, (DemandEstimator Estimator, double GrantedMbps)> _sites = [];

    /// <param name="offeredMbps">For every remote site, over the period that has just ended.</param>
    /// <param name="grantedMbps">The grant to a site at this moment.</param>
    public List<DestinationRate> Update(IEnumerable<DestinationRate> offeredMbps, Func<string, double> grantedMbps)
    {
        var before = _sites;
        _sites = [];
        List<DestinationRate> demands = [];
        foreach (var (site, offered) in offeredMbps)
        {
            var (estimator, grantedBefore) = before.TryGetValue(site, out var known) ? known : (new(openingMbps), firstMbps);
            var grantedNow = grantedMbps(site);
            estimator.Observe(offered, Math.Min(grantedBefore, grantedNow));
            _sites[site] = (estimator, grantedNow);
            if (estimator.DemandMbps > 0)
            {
                demands.Add(new DestinationRate(site, estimator.DemandMbps));
            }
        }

        return demands;
    }
}
