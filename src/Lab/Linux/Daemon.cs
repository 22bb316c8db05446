using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SwanOrleans.Lab;

/// <summary>A process that runs until it is ended, with its output added to a file. On Linux it dies with this process.</summary>
public sealed class Daemon : IAsyncDisposable
{
    private const int Terminate = 15;
    private static readonly int Pause = OperatingSystem.IsLinux() ? 19 : 17;
    private static readonly int Continue = OperatingSystem.IsLinux() ? 18 : 19;

    private readonly TaskCompletionSource<int> _exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process _process;

    /// <param name="command">The program and its arguments.</param>
    /// <param name="environment">Added to this process's own.</param>
    public Daemon(IEnumerable<string> command, string logPath, IReadOnlyDictionary<string, string>? environment = null)
    {
        File.AppendAllText(LogPath = logPath, "");
        string[] tether = Programs.Find("setpriv") is { } setpriv ? [setpriv, "--pdeathsig", "KILL"] : [];
        var start = new ProcessStartInfo("sh", ["-c", """exec "$@" </dev/null >>"$0" 2>&1""", logPath, .. tether, .. command]);
        foreach (var (name, value) in environment ?? ImmutableDictionary<string, string>.Empty)
        {
            start.Environment[name] = value;
        }

        // The kernel sends the parent-death signal when the starting thread ends, so that thread must last as long as the child.
        var started = new TaskCompletionSource<Process>();
        new Thread(() => Run(start, started)) { IsBackground = true }.Start();
        _process = started.Task.GetAwaiter().GetResult();
        Id = _process.Id;
    }

    public int Id { get; }

    public string LogPath { get; }

    /// <summary>Completes with its exit code.</summary>
    public Task<int> Exited => _exited.Task;

    public string LastLines => string.Join('\n', File.ReadLines(LogPath).TakeLast(20));

    public void Freeze() => Signal(Pause);

    public void Resume() => Signal(Continue);

    /// <summary>Sends SIGTERM, and waits for the exit code.</summary>
    public Task<int> StopAsync()
    {
        Signal(Terminate);
        Resume();
        return Exited;
    }

    public Task KillAsync()
    {
        _process.Kill();
        return Exited;
    }

    public async ValueTask DisposeAsync() => await KillAsync();

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

    private void Signal(int signal) => _ = Exited.IsCompleted ? 0 : Kill(Id, signal);

    private void Run(ProcessStartInfo start, TaskCompletionSource<Process> started)
    {
        try
        {
            var process = Process.Start(start)!;
            started.SetResult(process);
            process.WaitForExit();
            _exited.SetResult(process.ExitCode);
        }
        catch (System.ComponentModel.Win32Exception failure)
        {
            started.SetException(failure);
        }
    }
}
