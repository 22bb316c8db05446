using SwanOrleans.Planning.Updates;
using SwanOrleans.Simulation.Congestion;
using SwanOrleans.Simulation.Dionysus;

namespace SwanOrleans.Simulation.Studies;

internal static class UpdateStudies
{
    public static IStudy[] All =>
        [new DionysusStudy(Forwarding.Tunnels), new DionysusStudy(Forwarding.Wcmp), new CongestionStudy(Grid.Usual)];
}
