using System.Diagnostics;

namespace SwanOrleans.Cli.Tests.Support;

/// <summary>A process that shares no stream with the test runner, and does not outlive its test.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _error;

    private ChildProcess(string program, string[] args)
    {
        _process = Process.Start(new ProcessStartInfo(program, args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _process.StandardInput.Close();
        _error = _process.StandardError.ReadToEndAsync(Cancellation);
    }

    public int Id => _process.Id;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static ChildProcess Start(string program, params string[] args) => new(program, args);

    /// <summary>Starts the built command as a user would, so that what native code prints is seen too.</summary>
    public static ChildProcess StartSwan(params string[] args) => new("dotnet", [typeof(SwanCommand).Assembly.Location, .. args]);

    public static Task<Outcome> RunSwanAsync(params string[] args) => RunAsync("dotnet", [typeof(SwanCommand).Assembly.Location, .. args]);

    public static async Task<Outcome> RunAsync(string program, params string[] args)
    {
        using var child = new ChildProcess(program, args);
        return await child.FinishAsync();
    }

    public async Task<string> ReadLineAsync() =>
        await _process.StandardOutput.ReadLineAsync(Cancellation) ?? throw new EndOfStreamException($"It ended early: {await _error}");

    /// <summary>Waits for the exit. The outcome has the output that was not yet read.</summary>
    public async Task<Outcome> FinishAsync()
    {
        var output = await _process.StandardOutput.ReadToEndAsync(Cancellation);
        await _process.WaitForExitAsync(Cancellation);
        return new Outcome(_process.ExitCode, output, await _error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }
}
