namespace SwanOrleans.Simulation.Studies;

internal static class DayStudies
{
    public static IStudy[] All => [];
}
