using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>The two gauges of each link, as in <see cref="LinkLoads"/>. A link that only the old plan has is dead.</summary>
internal sealed class LinkGauges
{
    // With the noise of plans, this stays below the 1e-6 that the verifier allows.
    private const double SumNoise = 1e-8;

    private readonly Dictionary<string, Link> _links = [];
    private readonly Dictionary<string, (Resource Total, Resource Protected)> _gauges = [];

    public LinkGauges(ScheduleRequest request)
    {
        foreach (var link in request.To.Links.Concat(request.From.Links.Select(old => old with { CapacityMbps = 0 })))
        {
            if (_links.TryAdd(link.Name, link))
            {
                _gauges[link.Name] = (
                    new(link.Name, isTable: false) { Limit = link.CapacityMbps / (1 - request.Scratch) },
                    new($"{link.Name} (protected)", isTable: false) { Limit = link.CapacityMbps });
            }
        }
    }

    public IReadOnlyDictionary<string, Link> Links => _links;

    public IEnumerable<Resource> All => _gauges.Values.SelectMany(pair => (Resource[])[pair.Total, pair.Protected]);

    public Resource[] Of(Route route, Flow flow)
    {
        var (hops, isProtected) = (route.Links.Length, flow.Class != TrafficClass.Background);
        var gauges = new Resource[isProtected ? 2 * hops : hops];
        for (var hop = 0; hop < hops; hop++)
        {
            if (!_gauges.TryGetValue(route.Links[hop], out var pair))
            {
                throw new ArgumentException($"Flow {flow.Name} uses link {route.Links[hop]}, which neither plan lists.");
            }

            gauges[hop] = pair.Total;
            if (isProtected)
            {
                gauges[hops + hop] = pair.Protected;
            }
        }

        return gauges;
    }

    /// <summary>
    /// Call with the starting loads counted. An overloaded link takes nothing more until it is back within its bound, or within what
    /// the new plan leaves on it.
    /// </summary>
    public void SetLimits(IEnumerable<Mover> flows)
    {
        var endMbps = All.ToDictionary(gauge => gauge, _ => 0.0);
        foreach (var flow in flows)
        {
            foreach (var leg in flow.Legs)
            {
                Array.ForEach(leg.Gauges, gauge => endMbps[gauge] += flow.FinalMbps * leg.Target);
            }
        }

        foreach (var (gauge, loadMbps) in endMbps)
        {
            var mostMbps = Math.Max(gauge.Limit, gauge.Load);
            if (loadMbps > mostMbps * (1 + LinkLoads.PlanNoise))
            {
                throw new ArgumentException($"The new plan itself overloads link {gauge.Name}.");
            }

            gauge.Limit = Math.Max(gauge.Limit, loadMbps);
            gauge.Tolerance = SumNoise * (gauge.Limit > 0 ? gauge.Limit : mostMbps);
        }
    }
}
