using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rounds;

/// <summary>The controller's dealings with the brokers, and with them its belief of what each flow may be sending.</summary>
internal sealed class RateControl(
    Func<BrokerId, IServiceBrokerGrain> brokers,
    BrokerRoster roster,
    Action<IReadOnlyDictionary<FlowKey, double>> believe,
    TimeProvider time)
{
    /// <summary>One wait for a broker's hosts. Short, so that no call comes near Orleans' time limit.</summary>
    private static readonly TimeSpan SettleWait = TimeSpan.FromSeconds(2);

    private readonly Dictionary<(BrokerId Broker, FlowKey Flow), double> _allocatedMbps = [];
    private Dictionary<FlowKey, double> _believedMbps = [];

    /// <summary>Asks the brokers what they want and what they may be sending (SWAN 4.4).</summary>
    public async Task<TrafficView> SurveyAsync(
        CommandStamp stamp,
        OperatorIntent intent,
        IReadOnlyDictionary<FlowKey, double> interactiveMbps,
        CancellationToken cancellationToken)
    {
        var asked = roster.BrokersToAsk();
        var reports = await Task.WhenAll(asked.Select(id => ReportAsync(id, stamp, cancellationToken)));
        await roster.KeepAsync(asked, reports.Where(row => !row.Report.Lanes.IsEmpty).Select(row => row.Broker).ToHashSet());

        _allocatedMbps.Clear();
        var shares = ImmutableArray.CreateBuilder<Share>();
        foreach (var (broker, report) in reports.OrderBy(row => row.Broker.Key(), StringComparer.Ordinal))
        {
            var weight = intent.Services.GetValueOrDefault(broker.Service)?.Weight ?? 1;
            foreach (var lane in report.Lanes)
            {
                var flow = new FlowKey(broker.Site, lane.Lane.Destination, lane.Lane.Class);
                shares.Add(new Share(broker, flow, lane.DemandMbps, weight, lane.CeilingMbps));
                _allocatedMbps[(broker, flow)] = lane.AllocationMbps;
            }
        }

        // A new controller has no earlier estimate to count interactive traffic at, and takes its first.
        shares.AddRange(interactiveMbps.Select(
            flow => new Share(null, flow.Key, flow.Value, 1, _believedMbps.GetValueOrDefault(flow.Key, flow.Value))));
        return new TrafficView(shares.DrainToImmutable());
    }

    /// <summary>Sets rates that are no higher than the ceilings, and returns once every host has come down to them.</summary>
    public async Task LowerAsync(CommandStamp stamp, TrafficView traffic, double[] ratesMbps, CancellationToken cancellationToken)
    {
        await SetAsync(traffic, ratesMbps, (share, rateMbps) => rateMbps < share.CeilingMbps, async (broker, lanes) =>
        {
            while (!await broker.Allocate(stamp, lanes, SettleWait).WaitAsync(cancellationToken))
            {
                cancellationToken.ThrowIfCancellationRequested();
            }
        });
        believe(_believedMbps = traffic.ByFlow(ratesMbps));
    }

    /// <summary>Sets rates that are no lower than those last set in this round.</summary>
    public Task RaiseAsync(CommandStamp stamp, TrafficView traffic, double[] ratesMbps, CancellationToken cancellationToken)
    {
        believe(_believedMbps = traffic.ByFlow(ratesMbps));
        return SetAsync(
            traffic,
            ratesMbps,
            (_, _) => false,
            (broker, lanes) => broker.Allocate(stamp, lanes, TimeSpan.Zero).WaitAsync(cancellationToken));
    }

    private Task SetAsync(
        TrafficView traffic, double[] ratesMbps, Func<Share, double, bool> mustHear,
        Func<IServiceBrokerGrain, ImmutableArray<LaneRate>, Task> send)
    {
        List<Task> sent = [];
        foreach (var rows in traffic.Shares.Zip(ratesMbps, (share, rateMbps) => (share, rateMbps))
            .Where(row => row.share.Broker is not null).GroupBy(row => row.share.Broker!))
        {
            if (rows.Any(row => mustHear(row.share, row.rateMbps) || _allocatedMbps[(rows.Key, row.share.Flow)] != row.rateMbps))
            {
                var lanes = ImmutableArray.CreateBuilder<LaneRate>();
                foreach (var (share, rateMbps) in rows)
                {
                    _allocatedMbps[(rows.Key, share.Flow)] = rateMbps;
                    lanes.Add(new LaneRate(new LaneId(share.Flow.Destination, share.Flow.Class), rateMbps));
                }

                sent.Add(send(brokers(rows.Key), lanes.DrainToImmutable()));
            }
        }

        return Task.WhenAll(sent);
    }

    /// <summary>A broker that has just restarted cannot say what its hosts hold until a grant's life has passed.</summary>
    private async Task<(BrokerId Broker, BrokerReport Report)> ReportAsync(
        BrokerId id, CommandStamp stamp, CancellationToken cancellationToken)
    {
        while (true)
        {
            var report = await brokers(id).Report(stamp).WaitAsync(cancellationToken);
            if (report.RecoveryLeft == TimeSpan.Zero)
            {
                return (id, report);
            }

            await Task.Delay(report.RecoveryLeft + TimeSpan.FromMilliseconds(1), time, cancellationToken);
        }
    }
}
