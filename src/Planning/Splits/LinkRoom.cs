using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>What the links have left for the class in hand, as flows are put on them and taken off.</summary>
internal sealed class LinkRoom(ImmutableArray<Link> links)
{
    /// <summary>The share of a link by which an allocator's arithmetic may overshoot. The verifier allows ten times as much.</summary>
    private const double Tolerance = 1e-7;

    private readonly Dictionary<string, double> _capacitiesMbps = links.ToDictionary(link => link.Name, link => link.CapacityMbps);
    private readonly Dictionary<string, double> _loadsMbps = [];

    /// <summary>The share of each link that this class and those before it may fill.</summary>
    public double Usable { get; set; } = 1;

    /// <param name="times">Negative to take the loads off.</param>
    public void Add(Dictionary<string, double> loadsMbps, double times)
    {
        foreach (var (link, mbps) in loadsMbps)
        {
            _loadsMbps[link] = _loadsMbps.GetValueOrDefault(link) + (mbps * times);
        }
    }

    /// <summary>How much of a further load a link can take, from 0 to 1.</summary>
    public double Admits(string link, double mbps)
    {
        var freeMbps = Math.Max(0, (_capacitiesMbps[link] * Usable) - _loadsMbps.GetValueOrDefault(link));
        return mbps <= freeMbps + (_capacitiesMbps[link] * Tolerance) ? 1 : freeMbps / mbps;
    }

    public double Admits(Dictionary<string, double> loadsMbps) => loadsMbps.Select(load => Admits(load.Key, load.Value)).Append(1).Min();
}
