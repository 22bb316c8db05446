using System.Diagnostics;

namespace SwanOrleans.Cli.Tests.Support;

internal static class ChildProcess
{
    /// <summary>Runs the built command as a user would, so that what native code prints is seen too.</summary>
    public static Task<Outcome> RunSwanAsync(params string[] args) => RunAsync("dotnet", [typeof(SwanCommand).Assembly.Location, .. args]);

    public static async Task<Outcome> RunAsync(string program, params string[] args)
    {
        var cancellation = TestContext.Current.CancellationToken;
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);
        return new Outcome(process.ExitCode, await output, await error);
    }
}
