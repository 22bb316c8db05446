namespace SwanOrleans.Emulation;

/// <summary>
/// What would get through at one moment if each link served its queues in strict priority, 0 first, and each queue lost the same share of
/// all its streams. What one link loses, the next is not offered, so the shares are found as a fixed point. The what-if
/// analysis has the same model, and shares no code with this one, since the observer judges what the planners do.
/// </summary>
internal sealed class PriorityQueues
{
    private const int MostPasses = 1000;
    private const double Precision = 1e-12;

    private readonly List<(Hop Hop, double RateMbps)> _streams;
    private readonly Dictionary<(LinkState Link, uint Queue), double> _passing = [];

    public PriorityQueues(IEnumerable<FlowState> flows)
    {
        _streams = [.. flows.SelectMany(flow => flow.Trace.Branches).SelectMany(branch => branch.Hops, (branch, hop) =>
            (hop, hop.Share * branch.Laid.SentMbps))];
        var change = 1.0;
        for (var pass = 0; pass < MostPasses && change > Precision; pass++)
        {
            // Links that feed each other could swing for ever at whole steps.
            change = Serve(step: pass < 10 ? 1 : 0.5);
        }
    }

    public double CarriedMbps(LinkState link, uint queue) =>
        _streams.Where(stream => (stream.Hop.Link, stream.Hop.Queue) == (link, queue)).Sum(stream => stream.RateMbps * Passing(stream.Hop));

    public double DeliveredMbps(FlowState flow, Sender sender) => sender.Sending.RateMbps * flow.Trace.Branches
        .Where(branch => branch.Origin == sender.OriginIn(flow.Key))
        .Sum(branch => branch.Portion * branch.Deliveries.Sum(delivery => delivery.Share * Passing(delivery.Last)));

    /// <summary>The share that gets past this hop and all before it.</summary>
    private double Passing(Hop? hop) => hop is null ? 1 : _passing.GetValueOrDefault((hop.Link, hop.Queue), 1) * Passing(hop.Previous);

    /// <returns>The most by which a queue's share was wrong.</returns>
    private double Serve(double step)
    {
        var offers = _streams.AggregateBy(
            stream => (stream.Hop.Link, stream.Hop.Queue), 0.0, (sum, stream) => sum + (stream.RateMbps * Passing(stream.Hop.Previous)));
        var (change, takenMbps) = (0.0, new Dictionary<LinkState, double>());
        foreach (var (queue, offeredMbps) in offers.OrderBy(offer => offer.Key.Queue))
        {
            var roomMbps = Math.Max(0, queue.Link.Wire.CapacityMbps - takenMbps.GetValueOrDefault(queue.Link));
            var (before, share) = (_passing.GetValueOrDefault(queue, 1), offeredMbps > roomMbps ? roomMbps / offeredMbps : 1);
            takenMbps[queue.Link] = takenMbps.GetValueOrDefault(queue.Link) + offeredMbps;
            _passing[queue] = (before * (1 - step)) + (share * step);
            change = Math.Max(change, Math.Abs(share - before));
        }

        return change;
    }
}
