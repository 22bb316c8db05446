using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Rates;

/// <summary>
/// The rates of one round, and the controller's belief of what each flow may be sending. It keeps the controller's side of safety
/// rule 3: the belief rises before a broker hears of a higher rate, and falls only once the hosts have come down.
/// </summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class RoundRates
{
    private readonly Dictionary<FlowKey, FlowAccount> _flows;
    private readonly Dictionary<BrokerId, BrokerLink> _links;
    private readonly Action<IReadOnlyDictionary<FlowKey, double>>? _believe;
    private bool _isPublished;
    private int _unconfirmed;

    public RoundRates(
        TrafficView traffic,
        double[] finalMbps,
        Func<BrokerId, IEnumerable<Share>, BrokerLink> connect,
        Action<IReadOnlyDictionary<FlowKey, double>>? believe)
    {
        _believe = believe;
        _links = traffic.Shares.Where(share => share.Broker is not null).GroupBy(share => share.Broker!)
            .ToDictionary(shares => shares.Key, shares => connect(shares.Key, shares));
        _flows = traffic.Shares.Zip(finalMbps).GroupBy(row => row.First.Flow).ToDictionary(
            flow => flow.Key, flow => new FlowAccount([.. flow.Select(row => row.First)], [.. flow.Select(row => row.Second)]));
    }

    /// <summary>True when a first broker has a rate to confirm, and false when the last has done so.</summary>
    public event Action<bool>? Waiting;

    /// <summary>Every share, with the most that it may be sending now as its ceiling.</summary>
    public IEnumerable<Share> Believed => _flows.Values.SelectMany(
        flow => flow.Shares.Zip(flow.BelievedMbps, (share, rateMbps) => share with { CeilingMbps = rateMbps }));

    /// <summary>Sets flows between sites, and gives for each a task that completes when its hosts send no more than that.</summary>
    public Task[] Set(IEnumerable<KeyValuePair<FlowKey, double>> ratesMbps)
    {
        Task[] kept = [.. ratesMbps.Select(rate =>
            _flows.TryGetValue(rate.Key, out var flow) ? Set(flow, flow.Division.At(rate.Value)) : Task.CompletedTask)];
        Publish();
        return kept;
    }

    /// <summary>Sets every share that is not there yet to its final rate: falls first, since a rise may need their room.</summary>
    public async Task FinishAsync()
    {
        await Task.WhenAll(_flows.Values.Select(flow => Set(flow, [.. flow.FinalMbps.Zip(flow.BelievedMbps, Math.Min)])));
        Task[] kept = [.. _flows.Values.Select(flow => Set(flow, flow.FinalMbps))];
        Publish();
        await Task.WhenAll(kept);
    }

    /// <summary>No broker has been called yet when this runs: a link sends only after its caller has yielded.</summary>
    private void Publish()
    {
        if (!_isPublished)
        {
            _isPublished = true;
            _believe?.Invoke(_flows.ToDictionary(flow => flow.Key, flow => flow.Value.BelievedMbps.Sum()));
        }
    }

    private Task Set(FlowAccount flow, double[] ratesMbps)
    {
        foreach (var (at, share) in flow.Shares.Index())
        {
            var (rateMbps, falls) = (ratesMbps[at], ratesMbps[at] < flow.BelievedMbps[at]);
            if (share.Broker is null || !falls)
            {
                Believe(flow, at, rateMbps);
            }

            var isTold = rateMbps == (flow.ToldMbps[at] ?? share.AllocationMbps) && (flow.ToldMbps[at] is not null || !falls);
            if (share.Broker is not null && !isTold)
            {
                flow.ToldMbps[at] = rateMbps;
                flow.Kept[at] = TellAsync(flow, at, rateMbps, falls);
            }
        }

        return Task.WhenAll(flow.Kept);
    }

    private async Task TellAsync(FlowAccount flow, int at, double rateMbps, bool falls)
    {
        if (_unconfirmed++ == 0)
        {
            Waiting?.Invoke(true);
        }

        await _links[flow.Shares[at].Broker!].SetAsync(flow.Shares[at].Lane, rateMbps, falls);
        if (--_unconfirmed == 0)
        {
            Waiting?.Invoke(false);
        }

        if (flow.ToldMbps[at] == rateMbps)
        {
            Believe(flow, at, rateMbps);
        }
    }

    private void Believe(FlowAccount flow, int at, double rateMbps)
    {
        _isPublished &= flow.BelievedMbps[at] == rateMbps;
        flow.BelievedMbps[at] = rateMbps;
    }

    private sealed class FlowAccount(Share[] shares, double[] finalMbps)
    {
        public Share[] Shares => shares;

        public double[] FinalMbps => finalMbps;

        public FlowRates Division => field ??= new(shares, finalMbps);

        public double[] BelievedMbps { get; } = [.. shares.Select(share => share.CeilingMbps)];

        /// <summary>What this round last set, if anything.</summary>
        public double?[] ToldMbps { get; } = new double?[shares.Length];

        public Task[] Kept { get; } = [.. shares.Select(_ => Task.CompletedTask)];
    }
}
