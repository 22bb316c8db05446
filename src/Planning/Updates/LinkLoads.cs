using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates;

/// <summary>
/// Traffic by gauge. SWAN 4.3.1 limits two things on a link, so each link has two gauges: one for all its traffic, and one for
/// its protected (interactive and elastic) traffic.
/// </summary>
internal sealed class LinkLoads(int links)
{
    /// <summary>Plans fill their links only to a few digits, so one may pass a limit by this part. The verifier allows 1e-6.</summary>
    public const double PlanNoise = 8e-7;

    public double[] Mbps { get; } = new double[2 * links];

    public static int TotalGauge(int link) => 2 * link;

    public static int ProtectedGauge(int link) => (2 * link) + 1;

    public static int LinkOf(int gauge) => gauge / 2;

    public static bool IsProtected(int gauge) => gauge % 2 == 1;

    public static IEnumerable<int> GaugesOf(HeldTunnel tunnel) =>
        tunnel.IsProtected ? tunnel.Links.Select(TotalGauge).Concat(tunnel.Links.Select(ProtectedGauge)) : tunnel.Links.Select(TotalGauge);

    public static LinkLoads Of(Transition transition, double[] ratesMbps) => During(transition, ratesMbps, ratesMbps);

    /// <summary>The worst case of one step: every tunnel that grows has grown, and none that shrinks has shrunk.</summary>
    public static LinkLoads During(Transition transition, double[] beforeMbps, double[] afterMbps)
    {
        var loads = new LinkLoads(transition.Links.Length);
        for (var tunnel = 0; tunnel < beforeMbps.Length; tunnel++)
        {
            loads.Add(transition.Tunnels[tunnel], Math.Max(beforeMbps[tunnel], afterMbps[tunnel]));
        }

        return loads;
    }

    /// <summary>Each gauge at its worst step.</summary>
    public static LinkLoads Worst(Transition transition, double[][] stagesMbps)
    {
        var worst = new LinkLoads(transition.Links.Length);
        for (var step = 1; step < stagesMbps.Length; step++)
        {
            var loads = During(transition, stagesMbps[step - 1], stagesMbps[step]);
            for (var gauge = 0; gauge < loads.Mbps.Length; gauge++)
            {
                worst.Mbps[gauge] = Math.Max(worst.Mbps[gauge], loads.Mbps[gauge]);
            }
        }

        return worst;
    }

    public void Add(HeldTunnel tunnel, double rateMbps)
    {
        foreach (var link in tunnel.Links)
        {
            Mbps[TotalGauge(link)] += rateMbps;
            Mbps[ProtectedGauge(link)] += tunnel.IsProtected ? rateMbps : 0;
        }
    }

    /// <summary>The highest load / capacity, over the links that have any capacity.</summary>
    public double PeakLoad(Link[] of) =>
        of.Select((link, i) => link.CapacityMbps > 0 ? Mbps[TotalGauge(i)] / link.CapacityMbps : 0).DefaultIfEmpty().Max();
}
