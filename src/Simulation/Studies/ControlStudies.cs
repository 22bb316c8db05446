using SwanOrleans.Simulation.Control.Bursts;
using SwanOrleans.Simulation.Control.Rules;
using SwanOrleans.Simulation.Control.Updates;

namespace SwanOrleans.Simulation.Studies;

internal static class ControlStudies
{
    public static IStudy[] All => [new ScratchStudy(), new OversubscriptionStudy(), new RulesStudy(), new BurstsStudy()];
}
