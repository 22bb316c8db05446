using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Emulation.Hosts;

/// <summary>The traffic of a host that sends all that it is granted.</summary>
public sealed class HostTraffic(string name, string site, EmulatedNetwork network)
{
    private Dictionary<FlowKey, double> _sendingMbps = [];
    private DateTimeOffset _until;

    /// <summary>Slows down before it takes a lower grant, and speeds up after it has taken a higher one.</summary>
    /// <param name="until">When the grant runs out, on the network's clock.</param>
    public void Obey(Grant grant, DateTimeOffset until)
    {
        var trafficClass = TrafficClasses.ByPriority.Single(known => known.Dscp() == grant.Dscp);
        var granted = grant.Grants.ToDictionary(rate => new FlowKey(site, rate.Destination, trafficClass), rate => rate.RateMbps);
        foreach (var flow in _sendingMbps.Keys.Union(granted.Keys))
        {
            var rateMbps = granted.GetValueOrDefault(flow);
            if (rateMbps < _sendingMbps.GetValueOrDefault(flow))
            {
                network.SetSending(name, flow, rateMbps, until < _until ? until : _until);
            }

            if (flow.Class != TrafficClass.Interactive)
            {
                network.RecordGrant(name, flow, rateMbps, until);
            }

            network.SetSending(name, flow, rateMbps, until);
        }

        (_sendingMbps, _until) = (granted, until);
    }
}
