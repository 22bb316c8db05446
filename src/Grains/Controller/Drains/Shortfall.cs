using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>The interactive traffic that a plan would lose.</summary>
/// <param name="Flows">Those with no tunnel, whatever they send.</param>
internal readonly record struct Shortfall(double RateMbps, int Flows)
{
    /// <summary>A flow may be this share short because installed splits were kept, or new ones rounded.</summary>
    private const double Slack = 0.02;

    public static Shortfall Of(Plan plan)
    {
        PlannedFlow[] flows = [.. plan.Flows.Where(planned => planned.Flow.Class == TrafficClass.Interactive)];
        return new(
            flows.Sum(planned => Math.Max(0, (planned.Flow.DemandMbps * (1 - Slack)) - planned.RateMbps)),
            flows.Count(planned => planned.Tunnels.IsEmpty));
    }

    public bool Exceeds(Shortfall other) => Flows > other.Flows || RateMbps > other.RateMbps * (1 + Slack);
}
