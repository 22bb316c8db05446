using System.CommandLine;
using System.Net;
using SwanOrleans.Emulation.Remote;
using SwanOrleans.Formats;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Cli.Input;

/// <summary>How a command that runs switches and hosts finds the silos that drive them.</summary>
internal sealed class ClusterOptions
{
    public const string TokenVariable = "SWAN_TOKEN";

    public Option<string[]> Controllers { get; } =
        new("--controller") { HelpName = "tcp:HOST:PORT", AllowMultipleArgumentsPerToken = true };

    public Option<string[]> Api { get; } = new("--api") { HelpName = "URL", AllowMultipleArgumentsPerToken = true };

    public static ClusterApi Connect(HttpClient http, IReadOnlyList<Uri> silos, Terminal terminal) =>
        new(http, silos, Environment.GetEnvironmentVariable(TokenVariable), terminal.Warn);

    public ImmutableArray<EndPoint> ReadControllers(ParseResult parsed) => [.. (parsed.GetValue(Controllers) ?? []).Select(ReadController)];

    public ImmutableArray<Uri> ReadSilos(ParseResult parsed) => [.. (parsed.GetValue(Api) ?? []).Select(ReadUrl)];

    private EndPoint ReadController(string text)
    {
        try
        {
            return SwitchAddress.Parse(text);
        }
        catch (FormatException error)
        {
            throw new InputException(Controllers.Name, null, error.Message);
        }
    }

    private Uri ReadUrl(string text) => SharedOptions.SiloUrl(text) ?? throw new InputException(
        Api.Name, null, $"{Printable.Quote(text)} is no silo's address; give one such as {SharedOptions.UsualUrl}");
}
