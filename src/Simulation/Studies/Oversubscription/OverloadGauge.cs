using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Oversubscription;

/// <summary>The worst that any link met during an update. The two figures may be of different links.</summary>
/// <param name="Percent">The highest load above capacity, as a part of capacity.</param>
/// <param name="ExcessMegabytes">All that arrived at one link above its capacity.</param>
internal readonly record struct Overload(double Percent, double ExcessMegabytes);

/// <summary>Follows the load of each link through time.</summary>
internal sealed class OverloadGauge(ImmutableArray<Link> links)
{
    // As much as the verifier puts down to rounding.
    private const double Tolerance = 1e-6;
    private const double KilobitsAMegabyte = 8_000;

    private readonly Dictionary<string, int> _numbers = links.Index().ToDictionary(link => link.Item.Name, link => link.Index);
    private readonly double[] _loadsMbps = new double[links.Length];
    private readonly double[] _excessKilobits = new double[links.Length];
    private double _highest;

    public Overload Worst => new(100 * _highest, _excessKilobits.DefaultIfEmpty().Max() / KilobitsAMegabyte);

    /// <param name="sign">1 to add the traffic, and -1 to take it away.</param>
    public void Add(FlowSplit split, int sign)
    {
        foreach (var (route, rateMbps) in split.Tunnels)
        {
            foreach (var link in route.Links)
            {
                _loadsMbps[_numbers[link]] += sign * rateMbps;
            }
        }
    }

    /// <summary>Lets the present loads last for a time.</summary>
    public void Hold(double ms)
    {
        for (var link = 0; ms > 0 && link < links.Length; link++)
        {
            var excessMbps = _loadsMbps[link] - links[link].CapacityMbps;
            if (excessMbps > Tolerance * links[link].CapacityMbps)
            {
                _excessKilobits[link] += excessMbps * ms;
                _highest = Math.Max(_highest, excessMbps / links[link].CapacityMbps);
            }
        }
    }
}
