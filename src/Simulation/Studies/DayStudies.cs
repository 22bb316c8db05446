using SwanOrleans.Simulation.Studies.Day;

namespace SwanOrleans.Simulation.Studies;

internal static class DayStudies
{
    public static IStudy[] All => [new CapacityStudy(), new FairnessStudy(), new FrequencyStudy()];
}
