namespace SwanOrleans.Simulation.Studies;

internal static class UpdateStudies
{
    public static IStudy[] All => [];
}
