using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>The controller's dealings with the brokers, and what it remembers of them from one round to the next.</summary>
internal sealed class RateControl(
    Func<BrokerId, IServiceBrokerGrain> brokers,
    BrokerRoster roster,
    RateBounds bounds,
    Action<IReadOnlyDictionary<FlowKey, double>>? believe)
{
    private RoundRates? _last;

    /// <summary>Asks the brokers what they want and what they may be sending (SWAN 4.4).</summary>
    public async Task<TrafficView> SurveyAsync(
        CommandStamp stamp,
        OperatorIntent intent,
        IReadOnlyDictionary<FlowKey, double> interactiveMbps,
        CancellationToken cancellationToken)
    {
        var known = (_last?.Believed ?? bounds.Inherited).ToLookup(share => share.Broker);
        var asked = roster.BrokersToAsk();
        var reports = await Task.WhenAll(asked.Select(async id =>
            (Broker: id, Lanes: await LanesAsync(id, [.. known[id]], stamp, cancellationToken))));
        await roster.KeepAsync(asked, reports.Where(row => !row.Lanes.IsEmpty).Select(row => row.Broker).ToHashSet());

        var shares = ImmutableArray.CreateBuilder<Share>();
        foreach (var (broker, lanes) in reports.OrderBy(row => row.Broker.Key(), StringComparer.Ordinal))
        {
            var weight = intent.Services.GetValueOrDefault(broker.Service)?.Weight ?? 1;
            shares.AddRange(lanes.Select(lane =>
                new Share(broker, new(broker.Site, lane.Lane.Destination, lane.Lane.Class), lane.DemandMbps, weight, lane.CeilingMbps)
                {
                    AllocationMbps = lane.AllocationMbps,
                }));
        }

        // A new controller has no earlier estimate to count interactive traffic at, and takes its first.
        var estimates = known[null].ToDictionary(share => share.Flow, share => share.CeilingMbps);
        shares.AddRange(interactiveMbps.Select(
            flow => new Share(null, flow.Key, flow.Value, 1, estimates.GetValueOrDefault(flow.Key, flow.Value))));
        return new TrafficView(shares.DrainToImmutable());
    }

    /// <summary>Stores the most that a round will let each broker hand out. It must come before <see cref="Begin"/>.</summary>
    public Task AnnounceAsync(TrafficView traffic, double[] finalMbps) => bounds.CoverAsync(
        traffic.Shares.Zip(finalMbps, (share, rateMbps) => share with { CeilingMbps = Math.Max(share.CeilingMbps, rateMbps) }));

    /// <summary>Stores where the last round has left the brokers.</summary>
    public Task SettleAsync() => bounds.SettleAsync(_last!.Believed);

    /// <summary>Hands the brokers over to a round, which takes each share of the traffic from its ceiling to its final rate.</summary>
    public RoundRates Begin(TrafficView traffic, double[] finalMbps, Func<CommandStamp> stamp, CancellationToken cancellationToken) =>
        _last = new RoundRates(
            traffic, finalMbps, (id, shares) => new BrokerLink(brokers(id), shares, stamp, cancellationToken), believe);

    /// <summary>
    /// A broker that has just restarted cannot say what its hosts hold until a grant's life has passed. They hold no more than this
    /// controller believed, or the last one stored, so the round counts that and does not wait.
    /// </summary>
    private async Task<ImmutableArray<LaneReport>> LanesAsync(
        BrokerId id, Share[] believed, CommandStamp stamp, CancellationToken cancellationToken)
    {
        var report = await brokers(id).Report(stamp).WaitAsync(cancellationToken);
        if (report.RecoveryLeft == TimeSpan.Zero)
        {
            return report.Lanes;
        }

        var heard = report.Lanes.ToDictionary(lane => lane.Lane);
        var remembered = believed.Select(share => heard.GetValueOrDefault(share.Lane) is { } lane
            ? lane with
            {
                CeilingMbps = Math.Max(lane.CeilingMbps, share.CeilingMbps),

                // Hosts that have not asked again yet still want what they hold.
                DemandMbps = Math.Max(lane.DemandMbps, share.DemandMbps),
            }
            : new LaneReport(share.Lane, share.DemandMbps, 0, share.CeilingMbps));
        return [.. remembered.UnionBy(report.Lanes, lane => lane.Lane)];
    }
}
