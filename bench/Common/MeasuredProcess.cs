using System.ComponentModel;
using System.Diagnostics;

namespace SwanOrleans.Bench.Common;

/// <summary>A program to run to its end, with its time and memory measured.</summary>
internal sealed record MeasuredProcess(string Program, params string[] Arguments)
{
    private static readonly TimeSpan MemoryPeriod = TimeSpan.FromMilliseconds(20);

    /// <summary>The file that gets its standard output, or null to drop that.</summary>
    public string? OutputPath { get; init; }

    /// <summary>Told each line of its standard error as it is written.</summary>
    public Action<string>? OnErrorLine { get; init; }

    /// <summary>A program that was built into the benchmark's own folder.</summary>
    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? $"{name}.exe" : name);

    public static MeasuredProcess Swan(params string[] arguments) => new(Beside("swan"), arguments);

    /// <summary>Cancelling ends the process.</summary>
    /// <exception cref="BenchException">It could not start, or its exit code was not 0.</exception>
    public async Task<ProcessResult> RunAsync(CancellationToken cancellationToken)
    {
        await using var output = OutputPath is null ? Stream.Null : File.Create(OutputPath);
        var clock = Stopwatch.StartNew();
        using var process = Start();
        using var stop = cancellationToken.Register(() => process.Kill(entireProcessTree: true));
        var errors = ReadErrorsAsync(process);
        var ended = Task.WhenAll(
            process.StandardOutput.BaseStream.CopyToAsync(output, CancellationToken.None),
            errors,
            process.WaitForExitAsync(CancellationToken.None));
        var peakBytes = 0L;
        while (await Task.WhenAny(ended, Task.Delay(MemoryPeriod, CancellationToken.None)) != ended)
        {
            peakBytes = Math.Max(peakBytes, PeakBytes(process));
        }

        await ended;
        cancellationToken.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, peakBytes, await errors)
            : throw new BenchException(
                $"{Program} {string.Join(' ', Arguments)} exited with {process.ExitCode}:\n{string.Join('\n', (await errors).Take(20))}");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just exited.
            return 0;
        }
    }

    private Process Start()
    {
        try
        {
            return Process.Start(new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception error)
        {
            throw new BenchException(error.Message);
        }
    }

    private async Task<List<string>> ReadErrorsAsync(Process process)
    {
        var lines = new List<string>();
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            lines.Add(line);
            OnErrorLine?.Invoke(line);
        }

        return lines;
    }
}

/// <param name="PeakBytes">Its largest resident set.</param>
internal sealed record ProcessResult(double Seconds, long PeakBytes, IReadOnlyList<string> ErrorLines);
