using System.Runtime.InteropServices;

namespace SwanOrleans.Cli.Output;

/// <summary>The solvers' native code prints notes to standard output whatever its settings, which would spoil piped JSON.</summary>
internal static class NativeOutput
{
    private const int StandardOutput = 1;

    /// <summary>Gives a stream to the real standard output, and leaves everyone else writing to nowhere.</summary>
    public static Stream TakeStandardOutput()
    {
        // On Unix the stream has a descriptor of its own.
        var output = Console.OpenStandardOutput();
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Dup2((int)nowhere.DangerousGetHandle(), StandardOutput);
        }

        return output;
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Dup2(int from, int to);
}
