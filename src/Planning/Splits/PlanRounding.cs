using SwanOrleans.Model;

namespace SwanOrleans.Planning.Splits;

/// <summary>
/// Rounds every split of a plan. Parts go where the links have room, and a rate is trimmed only as far as a link would be overloaded.
/// A class may take room from those below it. A plan that is whole and fits comes back as it is. Burst shares are not rounded.
/// </summary>
public sealed class PlanRounding
{
    /// <inheritdoc cref="Updates.UpdateOptions.Scratch"/>
    public double Scratch { get; init; } = 0.1;

    /// <summary>Into how many parts a flow's switch can divide it.</summary>
    public Func<Flow, int> PartsOf { get; init; } = _ => SplitRounding.GroupParts;

    /// <summary>Flows with the same key are trimmed alike, as those of one site's switches must be.</summary>
    public Func<Flow, FlowKey> TiedBy { get; init; } = flow => flow.Key;

    public Plan Round(Plan plan)
    {
        var room = new LinkRoom(plan.Links);
        var rounded = new Dictionary<string, PlannedFlow>(plan.Flows.Length);
        foreach (var trafficClass in TrafficClasses.ByPriority)
        {
            room.Usable = trafficClass == TrafficClass.Background ? 1 : 1 - Scratch;
            Tie[] ties = [.. plan.Flows.Where(planned => planned.Flow.Class == trafficClass).GroupBy(planned => TiedBy(planned.Flow))
                .Select(flows => new Tie([.. flows]))];
            Reserve(ties, room);
            foreach (var tie in ties.Where(tie => tie.Flows.Any(planned => planned.Tunnels.Length > 1)))
            {
                Refit(tie, room, () => Apportion(tie.Flows, room));
            }

            // What one flow gave up may be what another was short of.
            foreach (var tie in ties.Where(tie => tie.Kept < 1))
            {
                Refit(tie, room, () => tie.Flows);
            }

            foreach (var planned in ties.SelectMany(tie => tie.Flows, (tie, planned) => planned.At(planned.RateMbps * tie.Kept)))
            {
                rounded[planned.Flow.Name] = planned;
            }
        }

        return plan with { Flows = [.. plan.Flows.Select(planned => rounded[planned.Flow.Name])], Bursts = null };
    }

    /// <summary>Sets aside each flow's planned room, less its share of what higher classes took. No other may round into it.</summary>
    private static void Reserve(Tie[] ties, LinkRoom room)
    {
        var admitted = ties.SelectMany(tie => tie.Flows).LoadsMbps()
            .ToDictionary(load => load.Key, load => room.Admits(load.Key, load.Value));
        foreach (var tie in ties)
        {
            var loadsMbps = tie.Flows.LoadsMbps();
            tie.Kept = loadsMbps.Keys.Select(link => admitted[link]).Append(1).Min();
            room.Add(loadsMbps, tie.Kept);
        }
    }

    private static void Refit(Tie tie, LinkRoom room, Func<PlannedFlow[]> choose)
    {
        room.Add(tie.Flows.LoadsMbps(), -tie.Kept);
        tie.Flows = choose();
        var loadsMbps = tie.Flows.LoadsMbps();
        tie.Kept = room.Admits(loadsMbps);
        room.Add(loadsMbps, tie.Kept);
    }

    /// <summary>Rounds down, and gives each part that is left to the tunnel where it costs the least rate, or else is most due.</summary>
    private PlannedFlow[] Apportion(PlannedFlow[] flows, LinkRoom room)
    {
        var rounded = Array.ConvertAll(flows, RoundDown);
        var loadsMbps = rounded.LoadsMbps();
        foreach (var (index, planned) in flows.Index().Where(row => row.Item.RateMbps > 0))
        {
            var (parts, tunnels) = (PartsOf(planned.Flow), rounded[index].Tunnels.ToArray());
            var partMbps = planned.RateMbps / parts;
            for (var left = parts - (int)Math.Round(tunnels.Sum(tunnel => tunnel.RateMbps) / partMbps); left > 0; left--)
            {
                var best = Enumerable.Range(0, tunnels.Length).Where(at => planned.Tunnels[at].RateMbps > 0).MaxBy(at => (
                    tunnels[at].Route.Links.Min(link => room.Admits(link, loadsMbps.GetValueOrDefault(link) + partMbps)),
                    planned.Tunnels[at].RateMbps - tunnels[at].RateMbps));
                tunnels[best] = tunnels[best] with { RateMbps = tunnels[best].RateMbps + partMbps };
                (planned with { Tunnels = [new(tunnels[best].Route, partMbps)] }).AddLoadTo(loadsMbps);
            }

            rounded[index] = planned with { Tunnels = SplitRounding.At([.. tunnels], planned.RateMbps, parts) };
        }

        return rounded;
    }

    private PlannedFlow RoundDown(PlannedFlow planned)
    {
        var parts = PartsOf(planned.Flow);
        return planned with
        {
            Tunnels = planned.RateMbps == 0
                ? SplitRounding.At(planned.Tunnels, 0, parts)
                : [.. planned.Tunnels.Zip(
                    SplitRounding.RoundDown([.. planned.Tunnels.Select(tunnel => tunnel.RateMbps)], parts),
                    (tunnel, whole) => tunnel with { RateMbps = planned.RateMbps * whole / parts })],
        };
    }

    /// <summary>Flows at their planned rates, and the share of those that they keep.</summary>
    private sealed class Tie(PlannedFlow[] flows)
    {
        public PlannedFlow[] Flows { get; set; } = flows;

        public double Kept { get; set; }
    }
}
