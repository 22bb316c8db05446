using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies;

/// <summary>The two ends of an update.</summary>
internal sealed record PlanChange(Plan From, Plan To)
{
    /// <summary>Each flow at the lower of its two rates in both plans. One that this leaves at zero is left out.</summary>
    public static PlanChange Held(Plan from, Plan to)
    {
        var held = from.Flows
            .Join(to.Flows, NameOf, NameOf, (old, next) => (Name: NameOf(old), Mbps: Math.Min(old.RateMbps, next.RateMbps)))
            .Where(rate => rate.Mbps > 0).ToList();
        return new(AtHeldRates(from), AtHeldRates(to));

        static string NameOf(PlannedFlow planned) => planned.Flow.Name;

        Plan AtHeldRates(Plan plan) =>
            new(plan.Links, [.. plan.Flows.Join(held, NameOf, rate => rate.Name, (old, rate) => old.At(rate.Mbps))]);
    }

    public PlanChange Scaled(double factor) => Map(planned => planned.At(planned.RateMbps * factor));

    public PlanChange WithSplittable(bool splittable) =>
        Map(planned => planned with { Flow = planned.Flow with { Splittable = splittable } });

    private PlanChange Map(Func<PlannedFlow, PlannedFlow> change) =>
        new(new(From.Links, [.. From.Flows.Select(change)]), new(To.Links, [.. To.Flows.Select(change)]));
}
