using System.CommandLine;
using SwanOrleans.Cli.Input;
using SwanOrleans.Formats;
using static SwanOrleans.Cli.Input.SharedOptions;

namespace SwanOrleans.Cli.Remote;

/// <summary>How a command finds a running cluster. No token is taken from the command line, which others can read.</summary>
internal sealed class ConnectionOptions
{
    public const string ServerVariable = "SWAN_SERVER";
    private const string AuthorityVariable = "SWAN_CA";
    private const string AdminVariable = "SWAN_ADMIN_TOKEN";

    private readonly Option<string?> _server =
        Text("--server", "URL", $"Any silo's HTTP API. [default: {ServerVariable}, or {UsualUrl}]");
    private readonly Option<string?> _tokenFile =
        Text("--token-file", "FILE", $"Holds the token. [default: {ClusterOptions.TokenVariable}, or {AdminVariable}]");
    private readonly Option<string?> _ca =
        Text("--ca", "FILE", $"The authorities to trust for https, as PEM. [default: {AuthorityVariable}, or the system's]");

    public Option[] All => [_server, _tokenFile, _ca];

    /// <exception cref="InputException">An option or variable cannot be used.</exception>
    public ServerAccess Read(ParseResult parsed, Func<string, string?> environment)
    {
        var (source, text) = parsed.GetValue(_server) is { } given ? (_server.Name, given) : (ServerVariable, Variable(ServerVariable));

        // The text is not quoted, since a password may be in it.
        var url = SiloUrl(text ?? UsualUrl) is { UserInfo: "" } valid
            ? valid
            : throw new InputException(source, null, $"this is no silo's address; give one such as {UsualUrl}");
        var credential = parsed.GetValue(_tokenFile) is { } file
            ? Checked(InputText.Read(file), file)
            : FromVariable(ClusterOptions.TokenVariable) ?? FromVariable(AdminVariable);
        return new(url, credential, (parsed.GetValue(_ca) ?? Variable(AuthorityVariable)) is { } pem ? Authorities.Read(pem) : null);

        string? Variable(string name) => environment(name) is { } value && !string.IsNullOrWhiteSpace(value) ? value : null;

        Credential? FromVariable(string name) => Variable(name) is { } token ? Checked(token, name) : null;
    }

    private static Credential Checked(string text, string source) =>
        text.Trim() is [_, ..] token && !token.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? new(token, source)
            : throw new InputException(source, null, "this must hold a token and nothing else");
}
