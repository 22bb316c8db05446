using System.ComponentModel;
using System.Diagnostics;

namespace SwanOrleans.Agent.Kernel;

/// <summary>Starts programs without a shell. A run cannot be cancelled, so that stopping never leaves a change half made.</summary>
internal sealed class Tools : ITools
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    // An ordinary user's PATH often lacks the last two.
    private readonly string[] _folders =
        [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Where(Path.IsPathRooted), "/usr/sbin", "/sbin"];

    public async Task<string> RunAsync(ImmutableArray<string> command, string input = "")
    {
        using var process = Start(command);
        using var limit = new CancellationTokenSource(Patience);
        using var killing = limit.Token.Register(process.Kill);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // A program that gives up early breaks the pipe, and its own words say more than that does.
        await WriteAsync(process.StandardInput, input).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await process.WaitForExitAsync().ConfigureAwait(false);
        if (process.ExitCode == 0)
        {
            return await output.ConfigureAwait(false);
        }

        var cause = limit.IsCancellationRequested ? "it hung" : Explain(await errors.ConfigureAwait(false), process.ExitCode);
        throw new IOException($"'{string.Join(' ', command)}' failed: {cause}");
    }

    private static string Explain(string errors, int exitCode) =>
        errors.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) switch
        {
            [] => $"exit code {exitCode}",
            [var first, ..] when first.Contains("not permitted", StringComparison.Ordinal) => $"{first}. It takes root, or CAP_NET_ADMIN.",
            var lines => string.Join(" / ", lines.Take(2)),
        };

    private static async Task WriteAsync(StreamWriter writer, string input)
    {
        await using (writer.ConfigureAwait(false))
        {
            await writer.WriteAsync(input).ConfigureAwait(false);
        }
    }

    private Process Start(ImmutableArray<string> command)
    {
        var program = _folders.Select(folder => Path.Combine(folder, command[0])).FirstOrDefault(File.Exists)
            ?? throw new IOException($"'{command[0]}' is not on the PATH. The agent needs iproute2, nftables and coreutils.");
        try
        {
            return Process.Start(new ProcessStartInfo(program, command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["LC_ALL"] = "C" },
            })!;
        }
        catch (Win32Exception failure)
        {
            throw new IOException(failure.Message);
        }
    }
}
