using System.Text;

namespace SwanOrleans.Cli.Tests.Support;

internal sealed record Outcome(int ExitCode, string Out, string Error);

/// <summary>Runs the command line inside the test's process.</summary>
internal static class Swan
{
    public static async Task<Outcome> RunAsync(params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var exitCode = await SwanCommand.RunAsync(args, new Terminal(output, error), TestContext.Current.CancellationToken);
        return new Outcome(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}
