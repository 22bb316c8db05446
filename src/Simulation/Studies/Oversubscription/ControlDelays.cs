using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Oversubscription;

/// <summary>How long a command takes to each site, from a controller at the most central one (SWAN 6.1).</summary>
internal sealed record ControlDelays(string Controller, Dictionary<string, double> MsBySite)
{
    /// <summary>A site that the controller's links do not reach is taken to be as far as the farthest that they do.</summary>
    public double MsTo(string site) => MsBySite.TryGetValue(site, out var ms) ? ms : MsBySite.Values.Max();

    public static ControlDelays Of(IEnumerable<string> sites, IEnumerable<Link> links)
    {
        var leaving = links.Where(link => link.CapacityMbps > 0).ToLookup(link => link.From);
        return sites.Select(site => From(site, leaving)).MinBy(delays => (-delays.MsBySite.Count, delays.MsBySite.Values.Max()))!;
    }

    private static ControlDelays From(string controller, ILookup<string, Link> leaving) =>
        new(controller, Distances.From(controller, (site, ms) => leaving[site].Select(link => (link.To, ms + link.LatencyMs))));
}
