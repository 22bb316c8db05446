using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>The controller's dealings with the brokers, and what it remembers of them from one round to the next.</summary>
internal sealed class RateControl(
    Func<BrokerId, IServiceBrokerGrain> brokers,
    BrokerRoster roster,
    Action<IReadOnlyDictionary<FlowKey, double>> believe,
    TimeProvider time)
{
    private RoundRates? _last;

    /// <summary>Asks the brokers what they want and what they may be sending (SWAN 4.4).</summary>
    public async Task<TrafficView> SurveyAsync(
        CommandStamp stamp,
        OperatorIntent intent,
        IReadOnlyDictionary<FlowKey, double> interactiveMbps,
        CancellationToken cancellationToken)
    {
        var known = (_last?.Believed ?? []).ToLookup(share => share.Broker);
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

    /// <summary>Hands the brokers over to a round, which takes each share of the traffic from its ceiling to its final rate.</summary>
    public RoundRates Begin(TrafficView traffic, double[] finalMbps, Func<CommandStamp> stamp, CancellationToken cancellationToken) =>
        _last = new RoundRates(
            traffic, finalMbps, (id, shares) => new BrokerLink(brokers(id), shares, stamp, cancellationToken), believe);

    /// <summary>
    /// A broker that has just restarted cannot say what its hosts hold until a grant's life has passed. They hold no more than this
    /// controller believed, so the round waits only for a broker that it has no belief of.
    /// </summary>
    private async Task<ImmutableArray<LaneReport>> LanesAsync(
        BrokerId id, Share[] believed, CommandStamp stamp, CancellationToken cancellationToken)
    {
        while (true)
        {
            var report = await brokers(id).Report(stamp).WaitAsync(cancellationToken);
            if (report.RecoveryLeft == TimeSpan.Zero)
            {
                return report.Lanes;
            }

            if (believed.Any(share => share.CeilingMbps > 0))
            {
                var heard = report.Lanes.ToDictionary(lane => lane.Lane);
                var remembered = believed.Select(share => heard.GetValueOrDefault(share.Lane) is { } lane
                    ? lane with
                    {
                        // Not every host has been heard yet.
                        DemandMbps = Math.Max(lane.DemandMbps, share.DemandMbps),
                        CeilingMbps = Math.Max(lane.CeilingMbps, share.CeilingMbps),
                    }
                    : new LaneReport(share.Lane, share.DemandMbps, 0, share.CeilingMbps));
                return [.. remembered.UnionBy(report.Lanes, lane => lane.Lane)];
            }

            await Task.Delay(report.RecoveryLeft + TimeSpan.FromMilliseconds(1), time, cancellationToken);
        }
    }
}
