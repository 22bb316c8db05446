using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Hosts;

/// <summary>Divides a site's normal rates among its interactive hosts, in proportion to what each has lately sent.</summary>
/// <param name="lifetime">A host that is silent for this long has gone.</param>
internal sealed class NormalRateDivision(TimeSpan lifetime, TimeProvider time)
{
    /// <summary>Divided equally, so that the first packets of a host that has been quiet are no burst.</summary>
    private const double EqualShare = 0.05;

    private const double MemorySeconds = 60;

    private readonly long _startedAt = time.GetTimestamp();
    private readonly Dictionary<string, Sender> _senders = [];
    private readonly Dictionary<string, Fading> _totals = [];
    private Dictionary<string, double>? _normalMbps;
    private double _sweptAt;

    public void Set(IEnumerable<DestinationRate> rates) =>
        _normalMbps = rates.ToDictionary(rate => rate.Destination, rate => rate.RateMbps);

    /// <returns>Null while the rates or the host's habits are unknown, as after a restart. The host then keeps its part.</returns>
    public ImmutableArray<DestinationRate>? PartOf(string host, ImmutableArray<DestinationRate> sent)
    {
        var now = time.GetElapsedTime(_startedAt).TotalSeconds;
        Sweep(now);
        if (!_senders.TryGetValue(host, out var sender))
        {
            _senders[host] = new() { HeardAt = now };
            return _normalMbps is { Count: 0 } ? [] : null;
        }

        foreach (var (destination, rateMbps) in sent)
        {
            // However large a burst is, it counts for no more than the whole site usually sends.
            var countedMbps = _normalMbps?.TryGetValue(destination, out var normal) == true ? Math.Min(rateMbps, normal) : rateMbps;
            Add(sender.Weights, destination, countedMbps * (now - sender.HeardAt), now);
            Add(_totals, destination, countedMbps * (now - sender.HeardAt), now);
        }

        sender.HeardAt = now;
        return _normalMbps?.Select(normal => new DestinationRate(normal.Key, normal.Value * ShareOf(sender, normal.Key, now)))
            .ToImmutableArray();
    }

    private static void Add(Dictionary<string, Fading> weights, string destination, double megabits, double now) =>
        weights[destination] = new(weights.GetValueOrDefault(destination).At(now) + megabits, now);

    private double ShareOf(Sender sender, string destination, double now) =>
        _totals.GetValueOrDefault(destination).At(now) is > 0 and var total
            ? ((1 - EqualShare) * sender.Weights.GetValueOrDefault(destination).At(now) / total) + (EqualShare / _senders.Count)
            : 1.0 / _senders.Count;

    private void Sweep(double now)
    {
        if (now - _sweptAt < lifetime.TotalSeconds / 2)
        {
            return;
        }

        _sweptAt = now;
        _totals.Clear();
        foreach (var (host, sender) in _senders)
        {
            if (now - sender.HeardAt > lifetime.TotalSeconds)
            {
                _senders.Remove(host);
                continue;
            }

            foreach (var (destination, weight) in sender.Weights)
            {
                Add(_totals, destination, weight.At(now), now);
            }
        }
    }

    /// <summary>All fade alike, so a total stays the sum of its parts without any of them being touched.</summary>
    private readonly record struct Fading(double Megabits, double Since)
    {
        public double At(double now) => Megabits * Math.Exp((Since - now) / MemorySeconds);
    }

    private sealed class Sender
    {
        public double HeardAt { get; set; }

        public Dictionary<string, Fading> Weights { get; } = [];
    }
}
