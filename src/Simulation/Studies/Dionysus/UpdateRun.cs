using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Simulation.Studies.Dionysus;

/// <summary>An update as it ran, and what that did to the traffic. An operation takes effect half a round trip before its end.</summary>
internal sealed class UpdateRun(Plan from, ImmutableArray<TimedOperation> operations, double roundTripMs)
{
    private const double MbpsMsPerMegabyte = 8_000;

    public double EndMs => operations.Select(timed => timed.EndMs).DefaultIfEmpty().Max();

    /// <summary>Between plans at held rates, this means that it met a deadlock.</summary>
    public bool ChangesRates => operations.Any(timed => timed.Operation is SetRate);

    private IEnumerable<(Operation Operation, double AtMs)> Effects =>
        operations.Select(timed => (timed.Operation, AtMs: timed.EndMs - (roundTripMs / 2))).OrderBy(effect => effect.AtMs);

    /// <summary>What flows did not send while they were below the rates that they began and ended with.</summary>
    public double WithheldMegabytes()
    {
        var ratesMbps = from.Flows.ToDictionary(planned => planned.Flow.Name, planned => planned.RateMbps);
        return Integrate(0, operation =>
        {
            if (operation is not SetRate rate)
            {
                return 0;
            }

            var cutMbps = ratesMbps[rate.Flow.Name] - rate.RateMbps;
            ratesMbps[rate.Flow.Name] = rate.RateMbps;
            return cutMbps;
        });
    }

    /// <summary>What arrived at working links beyond their capacities (Dionysus 9.3). A tunnel's traffic ends at a failed link.</summary>
    public double OversubscribedMegabytes()
    {
        var capacitiesMbps = from.Links.ToDictionary(link => link.Name, link => link.CapacityMbps);
        var excessMbps = capacitiesMbps.ToDictionary(link => link.Key, link => -link.Value);
        var flows = from.Flows.ToDictionary(planned => planned.Flow.Name);
        return Integrate(from.Flows.Sum(planned => Lay(planned, 1)), operation => operation switch
        {
            SetRate rate => Replace(flows[rate.Flow.Name] with { RateMbps = rate.RateMbps }),
            SetSplit split => Replace(flows[split.Flow.Name] with { Tunnels = split.Tunnels }),
            _ => 0,
        });

        double Replace(PlannedFlow next) => Lay(flows[next.Flow.Name], -1) + Lay(flows[next.Flow.Name] = next, 1);

        // The tunnels' rates are only weights here. The result is the change in the excess of all links together.
        double Lay(PlannedFlow planned, int sign)
        {
            var (weights, changeMbps) = (planned.Tunnels.Sum(tunnel => tunnel.RateMbps), 0.0);
            foreach (var (route, weight) in planned.Tunnels)
            {
                var rateMbps = planned.RateMbps * (weights > 0 ? weight / weights : 1.0 / planned.Tunnels.Length);
                foreach (var link in route.Links.TakeWhile(link => capacitiesMbps[link] > 0))
                {
                    changeMbps -= Math.Max(0, excessMbps[link]);
                    changeMbps += Math.Max(0, excessMbps[link] += sign * rateMbps);
                }
            }

            return changeMbps;
        }
    }

    /// <summary>The volume of a rate that each operation changes, to the byte.</summary>
    private double Integrate(double startMbps, Func<Operation, double> changeMbps)
    {
        var (mbps, lastMs, volume) = (startMbps, 0.0, 0.0);
        foreach (var (operation, atMs) in Effects)
        {
            volume += mbps * (atMs - lastMs);
            (mbps, lastMs) = (mbps + changeMbps(operation), atMs);
        }

        return Math.Max(0, Math.Round(volume / MbpsMsPerMegabyte, 6));
    }
}
