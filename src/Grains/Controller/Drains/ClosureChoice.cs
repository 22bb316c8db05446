using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Controller.View;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>
/// Plans a round that honours each drain, oldest first, unless that would lose traffic: by cutting a site off, or by leaving no room for
/// interactive traffic, which cannot be slowed.
/// </summary>
internal static class ClosureChoice
{
    public static RoundPlan Plan(NetworkView view, ImmutableArray<Drain> drains, Func<Closure, RoundPlan> plan)
    {
        var connectivity = new Connectivity(view);
        var thorough = plan(drains.Aggregate(Closure.None, connectivity.Add));
        if (thorough.Closure.IsEmpty || Shortfall.Of(thorough.Plan) == default)
        {
            return thorough;
        }

        var round = plan(Closure.None);
        var unavoidable = Shortfall.Of(round.Plan);
        if (!Shortfall.Of(thorough.Plan).Exceeds(unavoidable))
        {
            return thorough;
        }

        var reason = "Without it, there would be no room for all interactive traffic" + (
            view.Reports.Values.FirstOrDefault(report => !report.IsReachable) is { } silent
                ? $", or no tunnel for it while switch {silent.Name} is out of reach."
                : ".");
        foreach (var drain in drains)
        {
            var closure = connectivity.Add(round.Closure, drain);
            var next = closure.Refused.ContainsKey(drain) ? round with { Closure = closure } : plan(closure);
            round = Shortfall.Of(next.Plan).Exceeds(unavoidable)
                ? round with { Closure = round.Closure.Refuse(drain, reason) }
                : next;
        }

        return round;
    }
}
