using System.ComponentModel;
using System.Diagnostics;

namespace SwanOrleans.Lab;

/// <summary>Other programs on this machine. No shell reads their arguments.</summary>
public static class Programs
{
    /// <summary>Null if it is not on the PATH.</summary>
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    /// <returns>Its standard output.</returns>
    /// <exception cref="IOException">It could not be started, or its exit code was not 0.</exception>
    public static Task<string> RunAsync(params string[] command) => FeedAsync([], command);

    /// <inheritdoc cref="RunAsync"/>
    /// <param name="lines">Its standard input.</param>
    internal static async Task<string> FeedAsync(IEnumerable<string> lines, params string[] command)
    {
        using var process = Start(command);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // A program that fails stops reading, and its own words say more than a broken pipe.
        await WriteAsync(process.StandardInput, lines).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? await output
            : throw new IOException($"'{string.Join(' ', command.Take(12))}' failed: {(await errors).Trim()}");
    }

    private static async Task WriteAsync(StreamWriter input, IEnumerable<string> lines)
    {
        await using (input)
        {
            await input.WriteAsync(string.Concat(lines.Select(line => $"{line}\n")));
        }
    }

    private static Process Start(string[] command)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception failure)
        {
            throw new IOException($"{command[0]} could not be started: {failure.Message}", failure);
        }
    }
}
