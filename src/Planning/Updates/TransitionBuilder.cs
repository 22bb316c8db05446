using SwanOrleans.Model;

namespace SwanOrleans.Planning.Updates;

/// <summary>Matches the links and flows of two plans by name, and refuses plans that cannot be matched.</summary>
internal sealed class TransitionBuilder
{
    private const string OldPlan = "the old plan";
    private const string NewPlan = "the new plan";

    private readonly OrderedDictionary<string, Link> _links = [];
    private readonly List<HeldFlow> _flows = [];
    private readonly List<HeldTunnel> _tunnels = [];
    private readonly List<double> _startMbps = [];
    private readonly List<double> _endMbps = [];

    public static Transition Build(Plan from, Plan to)
    {
        var builder = new TransitionBuilder();
        builder.AddLinks(from.Links, to.Links);
        var before = ByName(from, OldPlan);
        foreach (var (name, after) in ByName(to, NewPlan))
        {
            if (before.TryGetValue(name, out var old))
            {
                builder.AddFlow(old, after);
            }
        }

        return new([.. builder._links.Values], [.. builder._flows], [.. builder._tunnels], [.. builder._startMbps], [.. builder._endMbps])
        {
            From = from,
            To = to,
        };
    }

    private static OrderedDictionary<string, PlannedFlow> ByName(Plan plan, string which)
    {
        var flows = new OrderedDictionary<string, PlannedFlow>(plan.Flows.Length);
        foreach (var planned in plan.Flows)
        {
            var (name, rateMbps, sumMbps) = (planned.Flow.Name, planned.RateMbps, CarriedMbps(planned));
            if (!flows.TryAdd(name, planned))
            {
                throw new ArgumentException($"Flow {name} is listed twice in {which}.");
            }

            if (!double.IsFinite(rateMbps + sumMbps) || rateMbps < 0 || planned.Tunnels.Any(tunnel => tunnel.RateMbps < 0))
            {
                throw new ArgumentException($"Flow {name} in {which} has a rate that is negative or not finite.");
            }

            if (Math.Abs(sumMbps - rateMbps) > 1e-4 + (1e-6 * rateMbps))
            {
                throw new ArgumentException($"The tunnels of flow {name} in {which} add up to {sumMbps} Mbps, not to {rateMbps} Mbps.");
            }
        }

        return flows;
    }

    private static double CarriedMbps(PlannedFlow planned) => planned.Tunnels.Sum(tunnel => tunnel.RateMbps);

    private void AddLinks(ImmutableArray<Link> before, ImmutableArray<Link> after)
    {
        foreach (var link in after)
        {
            if (!double.IsFinite(link.CapacityMbps) || link.CapacityMbps < 0)
            {
                throw new ArgumentException($"Link {link.Name} has {link.CapacityMbps} Mbps; a capacity must be finite and not negative.");
            }

            if (!_links.TryAdd(link.Name, link))
            {
                throw new ArgumentException($"Link {link.Name} is listed twice in {NewPlan}.");
            }
        }

        foreach (var link in before)
        {
            _links.TryAdd(link.Name, link with { CapacityMbps = 0 });
            if ((_links[link.Name].From, _links[link.Name].To) != (link.From, link.To))
            {
                throw new ArgumentException($"Link {link.Name} joins different nodes in the two plans.");
            }
        }
    }

    private void AddFlow(PlannedFlow before, PlannedFlow after)
    {
        if (before.Flow.Key != after.Flow.Key)
        {
            throw new ArgumentException(
                $"Flow {after.Flow.Name} is {before.Flow.Key} in {OldPlan} and {after.Flow.Key} in {NewPlan}. "
                + "Flows of one name must have the same ends and class.");
        }

        if (Math.Min(before.RateMbps, after.RateMbps) > 0)
        {
            // The tunnels' sums stand in for the stated rates, so that start and end carry the same to the last digit.
            var (first, heldMbps) = (_tunnels.Count, Math.Min(CarriedMbps(before), CarriedMbps(after)));
            AddTunnels(before, first, heldMbps, _startMbps);
            AddTunnels(after, first, heldMbps, _endMbps);
            _flows.Add(new(after.Flow, heldMbps, first, _tunnels.Count));
        }
    }

    private void AddTunnels(PlannedFlow planned, int first, double heldMbps, List<double> ratesMbps)
    {
        var scale = heldMbps > 0 ? heldMbps / CarriedMbps(planned) : 0;
        foreach (var (route, rateMbps) in planned.Tunnels)
        {
            var tunnel = first;
            while (tunnel < _tunnels.Count && !_tunnels[tunnel].Route.Equals(route))
            {
                tunnel++;
            }

            if (tunnel == _tunnels.Count)
            {
                _tunnels.Add(new(route, IndexesOf(route, planned.Flow), planned.Flow.Class != TrafficClass.Background));
                _startMbps.Add(0);
                _endMbps.Add(0);
            }

            ratesMbps[tunnel] += rateMbps * scale;
        }
    }

    private int[] IndexesOf(Route route, Flow flow) =>
    [
        .. route.Links.Select(name => _links.IndexOf(name) is >= 0 and var index
            ? index
            : throw new ArgumentException($"Flow {flow.Name} uses link {name}, which neither plan lists.")),
    ];
}
