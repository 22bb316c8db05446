using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Serve;

/// <summary>Where telemetry is sent, if anywhere.</summary>
internal sealed class OtlpFlag(Func<string, string?> environment)
{
    public Option<string?> Option { get; } = new("--otlp")
    {
        Description = $"Send traces, metrics and logs to this OpenTelemetry collector. [default: {ServerOptions.OtlpVariable}, or none]",
        HelpName = "URL",
    };

    /// <exception cref="InputException">It is no URL. The exporter would quietly send to its own default.</exception>
    public Uri? Read(ParseResult parsed) =>
        parsed.GetValue(Option) is { } given ? Parse(Option.Name, given)
        : environment(ServerOptions.OtlpVariable) is [_, ..] set ? Parse(ServerOptions.OtlpVariable, set)
        : null;

    /// <remarks>The text is not quoted, since it may hold a password.</remarks>
    private static Uri Parse(string source, string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new InputException([new(source, null, "this is no URL; give one such as http://127.0.0.1:4318")]);
}
