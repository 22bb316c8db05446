using SwanOrleans.Cli.Input;

namespace SwanOrleans.Cli.Agent;

/// <summary>Finds a service's token. None is taken from the command line, which others can read.</summary>
/// <param name="folder">Has a file for each service, named as the service is in a route.</param>
internal sealed class ServiceTokens(string? folder)
{
    public const string Variable = ClusterOptions.TokenVariable;

    /// <exception cref="IOException">The file cannot be read, or what was found is no token.</exception>
    public string? Of(string service)
    {
        var file = folder is null ? null : Path.Combine(folder, Uri.EscapeDataString(service));
        var token = (file is null ? Environment.GetEnvironmentVariable(Variable) : Read(file, service))?.Trim();
        return token?.Any(letter => letter is < ' ' or > '~') == true
            ? throw new IOException($"{file ?? Variable} must hold a token and nothing else.")
            : token is "" ? null : token;
    }

    private static string Read(string file, string service)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The token of service '{service}' cannot be read. {failure.Message}");
        }
    }
}
