using SwanOrleans.Model;

namespace SwanOrleans.Emulation;

/// <summary>The two sums that safety rule 1 bounds on a link.</summary>
/// <param name="ProtectedMbps">Interactive and elastic traffic.</param>
internal readonly record struct Load(double ProtectedMbps, double AllMbps)
{
    public static Load Max(Load first, Load second) =>
        new(Math.Max(first.ProtectedMbps, second.ProtectedMbps), Math.Max(first.AllMbps, second.AllMbps));

    public Load Plus(TrafficClass trafficClass, double rateMbps) =>
        new(trafficClass == TrafficClass.Background ? ProtectedMbps : ProtectedMbps + rateMbps, AllMbps + rateMbps);

    public bool Exceeds(Load bound) => BreachLog.Exceeds(ProtectedMbps, bound.ProtectedMbps) || BreachLog.Exceeds(AllMbps, bound.AllMbps);
}
