using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Excesses;

/// <summary>What one ingress rule should do with traffic above a rate, before its tunnels have labels.</summary>
/// <param name="Part">Its source is the switch.</param>
/// <param name="BurstRoute">Tunnels between switches, whose rates are shares.</param>
internal sealed record WantedExcess(FlowKey Part, ImmutableArray<RateMeter> Meters, ImmutableArray<Tunnel> BurstRoute)
{
    public static uint Kbps(double rateMbps) => (uint)Math.Min(Math.Ceiling(rateMbps * 1000), uint.MaxValue);
}
