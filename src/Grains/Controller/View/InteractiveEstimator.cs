using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>Interactive traffic never asks, so its demand is taken to be what the ingress counters last showed (SWAN 4.2).</summary>
/// <param name="counterLag">How far behind its packets a counter may be.</param>
internal sealed class InteractiveEstimator(TimeSpan counterLag = default)
{
    private Dictionary<(string Switch, string Destination), CountedRate> _samples = [];
    private Dictionary<FlowKey, double> _estimates = [];

    /// <summary>An estimate for every pair of sites, zero where nothing has been seen.</summary>
    /// <param name="isIngress">Whether its site's routers hand a switch traffic. Without it, all get some.</param>
    public Dictionary<FlowKey, double> Estimate(
        Network network, IReadOnlyCollection<SwitchReport> reports, Func<string, bool>? isIngress = null)
    {
        isIngress ??= _ => true;
        var silent = reports.Where(report => !report.IsReachable).Select(report => report.Name).ToHashSet();
        var samples = _samples.Where(sample => silent.Contains(sample.Key.Switch)).ToDictionary();
        foreach (var report in reports)
        {
            foreach (var counter in report.Counters.Where(counter => counter.Class == TrafficClass.Interactive))
            {
                var key = (report.Name, counter.Destination);
                samples[key] = _samples.GetValueOrDefault(key).After(counter, counterLag);
            }
        }

        _samples = samples;
        foreach (var lost in silent.Where(name => !isIngress(name)))
        {
            HandOver(lost, [.. network.SiteOf(lost).Switches.Select(device => device.Name).Where(isIngress)]);
        }

        return _estimates = (from source in network.Sites
                             let ingress = source.Switches.Select(device => device.Name).Where(isIngress).ToList()
                             from destination in network.Sites
                             where source.Name != destination.Name
                             let flow = new FlowKey(source.Name, destination.Name, TrafficClass.Interactive)
                             select (flow, Total(flow, source, ingress))).ToDictionary();
    }

    /// <summary>A switch that is back empty gets traffic that no counter shows yet. Until one does, the estimate does not fall.</summary>
    private double Total(FlowKey flow, Site source, List<string> ingress)
    {
        var totalMbps = source.Switches.Sum(device => _samples.GetValueOrDefault((device.Name, flow.Destination)).RateMbps);
        return ingress.Exists(name => _samples.GetValueOrDefault((name, flow.Destination)).Since == default)
            ? Math.Max(totalMbps, _estimates.GetValueOrDefault(flow))
            : totalMbps;
    }

    /// <summary>A dead switch's traffic has gone to its siblings, whose counters show it only from their next reading on.</summary>
    private void HandOver(string lost, string[] heirs)
    {
        foreach (var (key, (_, rateMbps, _)) in _samples.Where(sample => sample.Key.Switch == lost).ToList())
        {
            _samples.Remove(key);
            foreach (var heir in heirs)
            {
                var known = _samples.GetValueOrDefault((heir, key.Destination));
                _samples[(heir, key.Destination)] = known with { RateMbps = known.RateMbps + (rateMbps / heirs.Length) };
            }
        }
    }
}
