using System.Runtime.InteropServices;

namespace SwanOrleans.Cli.Output;

/// <summary>The solvers' native code prints notes to standard output whatever its settings, which would spoil piped JSON.</summary>
internal static class NativeOutput
{
    private const int StandardOutput = 1;
    private const short ErrorOrHangUp = 0x8 | 0x10;

    private static int _taken = -1;

    /// <summary>Gives a stream to the real standard output, and leaves everyone else writing to nowhere.</summary>
    public static Stream TakeStandardOutput()
    {
        // On Unix the stream has a descriptor of its own.
        var output = Console.OpenStandardOutput();
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            _taken = Dup(StandardOutput);
            using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Dup2((int)nowhere.DangerousGetHandle(), StandardOutput);
        }

        return output;
    }

    /// <summary>Whether standard output is a pipe that nobody reads any more.</summary>
    public static bool IsReaderGone()
    {
        var watch = new PollDescriptor(_taken, 0, 0);
        return _taken >= 0 && Poll(ref watch, 1, 0) > 0 && (watch.Found & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollDescriptor watch, nuint count, int timeoutMs);

    [DllImport("libc", EntryPoint = "dup")]
    private static extern int Dup(int from);

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Dup2(int from, int to);

    private readonly record struct PollDescriptor(int Descriptor, short Wanted, short Found);
}
