using SwanOrleans.Contracts;
using SwanOrleans.Model;
using SwanOrleans.Planning.Allocation;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>One service's part of a flow. The interactive estimate is a part with no broker.</summary>
/// <param name="CeilingMbps">The most that the controller believes it may be sending now.</param>
internal sealed record Share(BrokerId? Broker, FlowKey Flow, double DemandMbps, double Weight, double CeilingMbps)
{
    /// <summary>What its broker hands out. It is below the ceiling while hosts are still coming down.</summary>
    public double AllocationMbps { get; init; }

    public double SendingMbps => Math.Min(CeilingMbps, DemandMbps);

    public LaneId Lane => new(Flow.Destination, Flow.Class);
}

/// <summary>Who wants to send what, at the start of a round.</summary>
internal sealed class TrafficView(ImmutableArray<Share> shares)
{
    private readonly ILookup<FlowKey, int> _byFlow = Enumerable.Range(0, shares.Length).ToLookup(index => shares[index].Flow);

    public ImmutableArray<Share> Shares => shares;

    /// <summary>Adds to a flow what is known of the traffic that it has not announced.</summary>
    public Func<Flow, Flow> Widen { get; init; } = flow => flow;

    /// <summary>The most that each flow may be sending.</summary>
    public Dictionary<FlowKey, double> CeilingsMbps => field ??= ByFlow([.. shares.Select(share => share.CeilingMbps)]);

    public IEnumerable<Share> SharesOf(FlowKey flow) => _byFlow[flow].Select(at => shares[at]);

    /// <summary>The traffic once every share has settled at a new rate.</summary>
    public TrafficView At(double[] ratesMbps) =>
        new([.. shares.Zip(ratesMbps, (share, rateMbps) => share with { CeilingMbps = rateMbps, AllocationMbps = rateMbps })]);

    /// <summary>The flows between sites that the network still has, in an order that does not depend on who reported first.</summary>
    public ImmutableArray<Flow> Flows(Network network) => [.. Flow.Aggregate(shares
        .Where(share => network.FindSite(share.Flow.Source) is not null && network.FindSite(share.Flow.Destination) is not null)
        .Select(
            share => new Demand(share.Flow.Source, share.Flow.Destination, share.Flow.Class, share.DemandMbps) { Weight = share.Weight })
        .OrderBy(demand => demand.Source, StringComparer.Ordinal)
        .ThenBy(demand => demand.Destination, StringComparer.Ordinal)
        .ThenBy(demand => demand.Class)).Select(Widen)];

    /// <summary>Divides each flow's rate among its services by weighted max-min fairness (SWAN 4.2), none above its limit.</summary>
    /// <returns>A rate for each of <see cref="Shares"/>.</returns>
    public double[] Divide(IReadOnlyDictionary<FlowKey, double> flowRatesMbps, IReadOnlyList<double> limitsMbps)
    {
        var rates = new double[shares.Length];
        foreach (var flow in _byFlow)
        {
            var level =
                FairShare.Level(flowRatesMbps.GetValueOrDefault(flow.Key), [.. flow.Select(at => (limitsMbps[at], shares[at].Weight))]);
            foreach (var at in flow)
            {
                rates[at] = Math.Min(limitsMbps[at], level * shares[at].Weight);
            }
        }

        return rates;
    }

    /// <summary>Adds up a rate for each of <see cref="Shares"/> by flow.</summary>
    public Dictionary<FlowKey, double> ByFlow(IReadOnlyList<double> ratesMbps) =>
        _byFlow.ToDictionary(flow => flow.Key, flow => flow.Sum(at => ratesMbps[at]));
}
