using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.TopUps;

/// <summary>One link of one description of the network, with what crosses it.</summary>
internal sealed class Resource(double capacityMbps, double scratch, double reservedMbps)
{
    /// <summary>Interactive and elastic traffic.</summary>
    public double ProtectedMbps { get; set; }

    public double BackgroundMbps { get; set; }

    public double FreeMbps => capacityMbps - ProtectedMbps - BackgroundMbps;

    /// <summary>What elastic traffic could add if background made way.</summary>
    public double ElasticRoomMbps => (capacityMbps * (1 - scratch)) - reservedMbps - ProtectedMbps;
}

/// <summary>The loads of links as the rates of flows change and their splits do not.</summary>
internal sealed class FixedSplits
{
    private readonly Dictionary<FlowKey, List<(Resource Link, double Share)>> _uses = [];

    /// <summary>Adds the links of a plan, empty. A flow is held to those of every plan that was added.</summary>
    /// <param name="atUnitRates">Each flow between sites sends 1 Mbps in it.</param>
    /// <param name="keyOf">The flow between sites that one of its flows is, or is a part of.</param>
    /// <param name="reservedMbps">By link, what elastic traffic must leave free.</param>
    public void Include(Plan atUnitRates, Func<Flow, FlowKey> keyOf, double scratch, IReadOnlyDictionary<string, double> reservedMbps)
    {
        var links = atUnitRates.Links.ToDictionary(
            link => link.Name, link => new Resource(link.CapacityMbps, scratch, reservedMbps.GetValueOrDefault(link.Name)));
        foreach (var parts in atUnitRates.Flows.GroupBy(planned => keyOf(planned.Flow)))
        {
            var shares = new Dictionary<string, double>();
            parts.ToList().ForEach(part => part.AddLoadTo(shares));
            _uses[parts.Key] = [.. Of(parts.Key), .. shares.Select(share => (links[share.Key], share.Value))];
        }
    }

    public IReadOnlyList<(Resource Link, double Share)> Of(FlowKey flow) => _uses.GetValueOrDefault(flow) ?? [];

    public void Add(FlowKey flow, double rateMbps)
    {
        foreach (var (link, share) in Of(flow))
        {
            _ = flow.Class == TrafficClass.Background ? link.BackgroundMbps += share * rateMbps : link.ProtectedMbps += share * rateMbps;
        }
    }
}
