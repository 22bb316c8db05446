namespace SwanOrleans.Simulation.Studies;

internal static class ControlStudies
{
    public static IStudy[] All => [];
}
