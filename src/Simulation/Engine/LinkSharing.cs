using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Engine;

/// <summary>
/// What gets through. Classes have strict priority, and within one a full link serves senders in proportion to what they send (SWAN
/// 2.2). Senders back off to what their bottleneck passes, so no link is wasted on traffic that a later one drops. That sets it apart
/// from the what-if analysis, which looks at the moment before any sender has noticed.
/// </summary>
internal static class LinkSharing
{
    /// <param name="roomMbps">Each link's capacity. It is left with what is unused.</param>
    /// <returns>The rate that arrives, by flow.</returns>
    public static double[] Deliver(ImmutableArray<Flow> flows, List<Sending> sendings, double[] roomMbps)
    {
        var arrivingMbps = new double[flows.Length];
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            Share(sendings.FindAll(sending => flows[sending.Flow].Class == trafficClass), roomMbps, arrivingMbps);
        }

        return arrivingMbps;
    }

    /// <summary>Raises all senders by the same part of their rates, and stops each when one of its links is full.</summary>
    /// <param name="passedMbps">By flow. What passes is added to it, and taken from <paramref name="roomMbps"/>.</param>
    public static void Share(List<Sending> sendings, double[] roomMbps, double[] passedMbps)
    {
        var rising = sendings.FindAll(sending => sending.Mbps > 0);
        var (askedMbps, senders) = (new double[roomMbps.Length], new int[roomMbps.Length]);
        foreach (var sending in rising)
        {
            for (var hop = 0; hop < sending.Links.Length; hop++)
            {
                askedMbps[sending.Links[hop]] += sending.MbpsAt(hop);
                senders[sending.Links[hop]]++;
            }
        }

        while (rising.Count > 0)
        {
            var (full, part) = (-1, 1.0);
            for (var link = 0; link < roomMbps.Length; link++)
            {
                if (senders[link] > 0 && roomMbps[link] < part * askedMbps[link])
                {
                    (full, part) = (link, roomMbps[link] / askedMbps[link]);
                }
            }

            rising.RemoveAll(sending => (full < 0 || sending.Links.AsSpan().Contains(full)) && Stop(sending, part));
        }

        bool Stop(Sending sending, double part)
        {
            passedMbps[sending.Flow] += part * sending.Mbps;
            for (var hop = 0; hop < sending.Links.Length; hop++)
            {
                var link = sending.Links[hop];
                roomMbps[link] = Math.Max(0, roomMbps[link] - (part * sending.MbpsAt(hop)));
                askedMbps[link] -= sending.MbpsAt(hop);
                senders[link]--;
            }

            return true;
        }
    }
}
