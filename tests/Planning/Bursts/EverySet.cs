using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;
using SwanOrleans.Planning.Solving;

namespace SwanOrleans.Planning.Tests.Bursts;

/// <summary>Worst cases found without duality or sorting, by trying every set of flows that may burst together.</summary>
internal static class EverySet
{
    /// <summary>The load of each link, at its worst.</summary>
    public static double PeakOf(Plan plan, double together) =>
        (from set in Of(plan.Flows.Length, together)
         from link in plan.Links
         where link.CapacityMbps > 0
         select plan.Flows.Zip(set, (planned, part) => planned.Tunnels.Where(tunnel => tunnel.Route.Links.Contains(link.Name))
             .Sum(tunnel => tunnel.RateMbps + (part * tunnel.BurstShare * (planned.Flow.PeakMbps - planned.RateMbps ?? 0))))
             .Sum() / link.CapacityMbps).Max();

    /// <summary>The lowest worst-case peak load of any routes, by one linear program with a row for each set and link.</summary>
    public static double Lowest(PathSet paths, double together, double normalLimit)
    {
        using var program = new LinearProgram(SolverBackend.Glop);
        var peak = program.AddVariable(objective: 1);
        var routes = paths.Flows.Select((_, flow) => (Normal: Shares(flow), Burst: Shares(flow))).ToArray();
        foreach (var link in Enumerable.Range(0, paths.View.Links.Length).Where(link => paths.View.Links[link].CapacityMbps > 0))
        {
            AddLoad(program.AddRow(double.NegativeInfinity, normalLimit), link, new double[routes.Length]);
            foreach (var set in Of(routes.Length, together))
            {
                var row = program.AddRow(double.NegativeInfinity, 0);
                program.SetCoefficient(row, peak, -1);
                AddLoad(row, link, set);
            }
        }

        Assert.Equal(SolveOutcome.Optimal, program.Solve(TestContext.Current.CancellationToken));
        return program.ObjectiveValue;

        (int Path, int Share)[] Shares(int flow)
        {
            var (row, (first, end)) = (program.AddRow(1, 1), paths.PathsOf(flow, 0));
            (int Path, int Share)[] shares = [.. Enumerable.Range(first, end - first).Select(path => (path, program.AddVariable()))];
            Array.ForEach(shares, path => program.SetCoefficient(row, path.Share, 1));
            return shares;
        }

        void AddLoad(int row, int link, double[] set)
        {
            foreach (var (flow, route, part) in paths.Flows.Zip(routes, set))
            {
                var burstMbps = part * (flow.PeakMbps - flow.DemandMbps ?? 0);
                var crossing = route.Normal.Zip(route.Burst).Where(path => paths.Table.LinksOf(path.First.Path).Contains(link));
                foreach (var (normal, burst) in crossing)
                {
                    program.SetCoefficient(row, normal.Share, flow.DemandMbps / paths.View.Links[link].CapacityMbps);
                    program.SetCoefficient(row, burst.Share, burstMbps / paths.View.Links[link].CapacityMbps);
                }
            }
        }
    }

    /// <summary>Each set gives every flow the part of its burst that it sends. A smaller set is never worse, and is left out.</summary>
    private static IEnumerable<double[]> Of(int flows, double together)
    {
        var (whole, fraction) = together >= flows ? (flows, 0) : ((int)together, together % 1);
        return from bits in Enumerable.Range(0, 1 << flows)
               where int.PopCount(bits) == whole
               from partial in fraction > 0 ? Enumerable.Range(0, flows).Where(flow => (bits >> flow) % 2 == 0) : [-1]
               select Enumerable.Range(0, flows).Select(flow => flow == partial ? fraction : (bits >> flow) % 2).ToArray();
    }
}
