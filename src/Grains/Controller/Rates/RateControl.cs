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

    /// <summary>A broker has reported. It tells what was sent only once, so this is raised even if the survey then fails.</summary>
    public event Action<BrokerId, ImmutableArray<LaneReport>>? Reported;

    /// <summary>These shares are about to be let up to their ceilings.</summary>
    public event Action<IEnumerable<Share>>? Announced;

    /// <summary>Asks the brokers what they want and what they may be sending (SWAN 4.4).</summary>
    public async Task<ImmutableArray<Share>> SurveyAsync(
        CommandStamp stamp,
        OperatorIntent intent,
        IReadOnlyDictionary<FlowKey, double> interactiveMbps,
        CancellationToken cancellationToken)
    {
        var known = (_last?.Believed ?? bounds.Inherited).ToLookup(share => share.Broker);
        var asked = roster.BrokersToAsk();
        var shares = await AskAsync(asked, known, broker => broker.Report(stamp), intent, cancellationToken);
        await roster.KeepAsync(asked, shares.Select(share => share.Broker!).ToHashSet());

        // Only a shadow's brokers report interactive demand. It stands in for the counters, and is allocated no more than they are.
        var stated = shares.Where(IsInteractive).ToLookup(share => share.Flow, share => share.DemandMbps);

        // A new controller has no earlier estimate to count interactive traffic at, and takes its first.
        var estimates = known[null].ToDictionary(share => share.Flow, share => share.CeilingMbps);
        return shares.RemoveAll(IsInteractive).AddRange(
            from flow in interactiveMbps
            let demandMbps = flow.Value + stated[flow.Key].Sum()
            select new Share(null, flow.Key, demandMbps, 1, estimates.GetValueOrDefault(flow.Key, demandMbps)));

        static bool IsInteractive(Share share) => share.Flow.Class == TrafficClass.Interactive;
    }

    /// <summary>Asks some of them again. The others are taken to be where the last change, which must have finished, left them.</summary>
    public async Task<ImmutableArray<Share>> ResurveyAsync(
        IReadOnlySet<BrokerId> asked, CommandStamp stamp, OperatorIntent intent, CancellationToken cancellationToken)
    {
        var known = _last!.Believed.ToLookup(share => share.Broker);
        var shares = await AskAsync(asked, known, broker => broker.ReportForTopUp(stamp), intent, cancellationToken);
        await roster.AddAsync(shares.Select(share => share.Broker!));
        return shares.AddRange(known.Where(broker => broker.Key is null || !asked.Contains(broker.Key))
            .SelectMany(broker => broker, (_, share) => share with { AllocationMbps = share.CeilingMbps }));
    }

    /// <summary>Stores the most that a round will let each broker hand out. It must come before <see cref="Begin"/>.</summary>
    public Task AnnounceAsync(TrafficView traffic, double[] finalMbps)
    {
        Share[] most = [.. traffic.Shares.Zip(finalMbps, (share, mbps) => share with { CeilingMbps = Math.Max(share.CeilingMbps, mbps) })];
        Announced?.Invoke(most);
        return bounds.CoverAsync(most);
    }

    /// <summary>Stores where the last round has left the brokers.</summary>
    public Task SettleAsync() => bounds.SettleAsync(_last!.Believed);

    /// <summary>Hands the brokers over to a round, which takes each share of the traffic from its ceiling to its final rate.</summary>
    public RoundRates Begin(TrafficView traffic, double[] finalMbps, Func<CommandStamp> stamp, CancellationToken cancellationToken) =>
        _last = new RoundRates(
            traffic, finalMbps, (id, shares) => new BrokerLink(brokers(id), shares, stamp, cancellationToken), believe);

    private async Task<ImmutableArray<Share>> AskAsync(
        IEnumerable<BrokerId> asked,
        ILookup<BrokerId?, Share> known,
        Func<IServiceBrokerGrain, Task<BrokerReport>> ask,
        OperatorIntent intent,
        CancellationToken cancellationToken)
    {
        var reports = await Task.WhenAll(asked.Select(async id =>
            (Broker: id, Lanes: Lanes(await ToldAsync(id, ask(brokers(id))).WaitAsync(cancellationToken), known[id]))));
        return [.. from row in reports.OrderBy(row => row.Broker.Key(), StringComparer.Ordinal)
                   let weight = intent.Services.GetValueOrDefault(row.Broker.Service)?.Weight ?? 1
                   from lane in row.Lanes
                   let flow = new FlowKey(row.Broker.Site, lane.Lane.Destination, lane.Lane.Class)
                   select new Share(row.Broker, flow, lane.DemandMbps, weight, lane.CeilingMbps) { AllocationMbps = lane.AllocationMbps }];
    }

    private async Task<BrokerReport> ToldAsync(BrokerId id, Task<BrokerReport> asking)
    {
        var report = await asking;
        Reported?.Invoke(id, report.Lanes);
        return report;
    }

    /// <summary>
    /// A broker that has just restarted cannot say what its hosts hold until a grant's life has passed. They hold no more than this
    /// controller believed, or the last one stored, so the round counts that and does not wait.
    /// </summary>
    private static ImmutableArray<LaneReport> Lanes(BrokerReport report, IEnumerable<Share> believed)
    {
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
