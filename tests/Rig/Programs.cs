using System.Diagnostics;

namespace SwanOrleans.Rig;

/// <summary>Other programs on this machine.</summary>
public static class Programs
{
    /// <summary>The command that starts the swan program that was built beside this one.</summary>
    public static ImmutableArray<string> Swan { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "swan.dll")];

    /// <summary>Null if it is not on the PATH.</summary>
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    /// <exception cref="IOException">Its exit code was not 0.</exception>
    public static async Task RunAsync(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true })!;
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new IOException($"'{string.Join(' ', command)}' failed: {errors.Trim()}");
        }
    }
}
