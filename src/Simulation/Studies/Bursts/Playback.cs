using SwanOrleans.Model;

namespace SwanOrleans.Simulation.Studies.Bursts;

/// <summary>What happens when real traffic takes routes that were planned for other traffic.</summary>
/// <param name="PeakLoad">The highest load / capacity of any link.</param>
/// <param name="LatencyMs">The mean over all traffic.</param>
internal readonly record struct Playback(double PeakLoad, double LatencyMs)
{
    private const double SameShare = 1e-6;

    /// <summary>Traffic up to a flow's rate takes its normal route, and all above that its burst route, if it has one.</summary>
    public static Playback Of(Plan plan, double[] sentMbps)
    {
        var loadsMbps = new Dictionary<string, double>();
        foreach (var (planned, mbps) in plan.Flows.Zip(sentMbps))
        {
            var aboveMbps = planned.HasBurstRoute() ? Math.Max(0, mbps - planned.RateMbps) : 0;
            var tunnels = planned.Tunnels.Select(tunnel =>
                tunnel with { RateMbps = ((mbps - aboveMbps) * planned.ShareOf(tunnel)) + (aboveMbps * tunnel.BurstShare) });
            (planned with { Tunnels = [.. tunnels] }).AddLoadTo(loadsMbps);
        }

        var loaded = plan.Links.Where(link => loadsMbps.ContainsKey(link.Name)).ToList();
        return loaded is [] ? default : new(
            loaded.Max(link => loadsMbps[link.Name] / link.CapacityMbps),
            loaded.Sum(link => loadsMbps[link.Name] * link.LatencyMs) / sentMbps.Sum());
    }

    /// <summary>The flows whose normal or burst split differs between two plans of the same flows.</summary>
    public static int Rerouted(Plan before, Plan after) => before.Flows.Zip(after.Flows, IsSame).Count(isSame => !isSame);

    /// <summary>The part of this traffic that takes other normal routes under the second plan than under the first.</summary>
    public static double Moved(Plan before, Plan after, double[] sentMbps)
    {
        static double Kept(PlannedFlow old, PlannedFlow next) => old.Tunnels.IsEmpty ? 1 : old.Tunnels.Join(
            next.Tunnels, one => one.Route, one => one.Route, (was, now) => Math.Min(old.ShareOf(was), next.ShareOf(now))).Sum();

        var movedMbps = before.Flows.Zip(after.Flows, Kept).Zip(sentMbps, (kept, mbps) => Math.Max(0, 1 - kept) * mbps).Sum();
        return movedMbps == 0 ? 0 : movedMbps / sentMbps.Sum();
    }

    private static bool IsSame(PlannedFlow before, PlannedFlow after) =>
        before.Tunnels.Length == after.Tunnels.Length && before.Tunnels.Zip(after.Tunnels).All(pair =>
            pair.First.Route.Equals(pair.Second.Route)
            && Math.Abs(before.ShareOf(pair.First) - after.ShareOf(pair.Second)) < SameShare
            && Math.Abs(pair.First.BurstShare - pair.Second.BurstShare) < SameShare);
}
