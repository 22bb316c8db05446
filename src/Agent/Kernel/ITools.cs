namespace SwanOrleans.Agent.Kernel;

/// <summary>Runs the host's programs.</summary>
internal interface ITools
{
    /// <returns>Its standard output.</returns>
    /// <exception cref="IOException">It is missing, failed or hung.</exception>
    Task<string> RunAsync(ImmutableArray<string> command, string input = "");

    Task ApplyAsync(Script script) => script.Lines.IsEmpty ? Task.CompletedTask : RunAsync(script.Command, script.Input);
}
