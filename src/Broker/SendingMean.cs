using SwanOrleans.Contracts;

namespace SwanOrleans.Broker;

/// <summary>Averages the rates that a host measures over the times between its requests. Its client's lock guards it.</summary>
internal sealed class SendingMean(TimeProvider time)
{
    private ImmutableArray<DestinationRate>? _rates;
    private Tally _untold = new();
    private Tally _told = new();
    private long _updatedAt;

    public void Set(ImmutableArray<DestinationRate> rates)
    {
        Update();
        _rates = rates.RemoveAll(rate => rate.RateMbps == 0);
    }

    /// <summary>The means since the last time. Null if the host has never said what it sends.</summary>
    public ImmutableArray<DestinationRate>? Take()
    {
        Update();
        (_told, _untold) = (_untold, new());
        return _told.Seconds > 0 ? [.. _told.Means()] : _rates;
    }

    /// <summary>What was last taken may not have arrived, so the next report covers that time too.</summary>
    public void PutBack()
    {
        _untold.Add(_told.Means(), _told.Seconds);
        _told = new();
    }

    private void Update()
    {
        var now = time.GetTimestamp();
        if (_rates is { } rates && now > _updatedAt)
        {
            _untold.Add(rates, (double)(now - _updatedAt) / time.TimestampFrequency);
        }

        _updatedAt = now;
    }

    private sealed class Tally
    {
        private readonly Dictionary<string, double> _megabits = [];

        public double Seconds { get; private set; }

        public IEnumerable<DestinationRate> Means() => _megabits.Select(sent => new DestinationRate(sent.Key, sent.Value / Seconds));

        public void Add(IEnumerable<DestinationRate> rates, double seconds)
        {
            Seconds += seconds;
            foreach (var (destination, rateMbps) in rates)
            {
                _megabits[destination] = _megabits.GetValueOrDefault(destination) + (rateMbps * seconds);
            }
        }
    }
}
