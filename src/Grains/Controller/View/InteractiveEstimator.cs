using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>Interactive traffic never asks, so its demand is taken to be what the ingress counters last showed (SWAN 4.2).</summary>
internal sealed class InteractiveEstimator
{
    /// <summary>Counters lag, so a shorter span says little about a rate.</summary>
    private static readonly TimeSpan ShortestSpan = TimeSpan.FromMilliseconds(400);

    /// <summary>A measurement this close to the estimate leaves it alone, so that noise alone changes no plan.</summary>
    private const double Deadband = 0.001;

    private Dictionary<(string Switch, string Destination), (IngressCounter Counter, double RateMbps)> _samples = [];

    /// <summary>An estimate for every pair of sites, zero where nothing has been seen.</summary>
    public Dictionary<FlowKey, double> Estimate(Network network, IReadOnlyCollection<SwitchReport> reports)
    {
        var silent = reports.Where(report => !report.IsReachable).Select(report => report.Name).ToHashSet();
        var samples = _samples.Where(sample => silent.Contains(sample.Key.Switch)).ToDictionary();
        foreach (var report in reports)
        {
            foreach (var counter in report.Counters.Where(counter => counter.Class == TrafficClass.Interactive))
            {
                var key = (report.Name, counter.Destination);
                samples[key] = Next(_samples.GetValueOrDefault(key), counter);
            }
        }

        _samples = samples;
        return (from source in network.Sites
                from destination in network.Sites
                where source.Name != destination.Name
                select (new FlowKey(source.Name, destination.Name, TrafficClass.Interactive),
                    source.Switches.Sum(device => samples.GetValueOrDefault((device.Name, destination.Name)).RateMbps))).ToDictionary();
    }

    private static (IngressCounter, double) Next((IngressCounter Counter, double RateMbps) last, IngressCounter now)
    {
        // A rule that was installed anew counts from zero.
        var since = now.Age < last.Counter.Age || now.Bytes < last.Counter.Bytes ? default : last.Counter;
        var span = now.Age - since.Age;
        if (span < ShortestSpan)
        {
            return (since, last.RateMbps);
        }

        var rateMbps = (now.Bytes - since.Bytes) * 8.0 / span.TotalMicroseconds;
        return (now, Math.Abs(rateMbps - last.RateMbps) <= Deadband * last.RateMbps ? last.RateMbps : rateMbps);
    }
}
