using System.Runtime.CompilerServices;

namespace SwanOrleans.Grains;

internal static class Tasks
{
    /// <summary>Waits for the task to end in any way, and stays on the grain's scheduler.</summary>
    public static ConfiguredTaskAwaitable Quietly(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
