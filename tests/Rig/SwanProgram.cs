namespace SwanOrleans.Rig;

public static class SwanProgram
{
    /// <summary>The command that starts the swan program that was built beside this one.</summary>
    public static ImmutableArray<string> Command { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "swan.dll")];
}
