using SwanOrleans.OpenFlow;

namespace SwanOrleans.Silo.Security;

/// <summary>What an operator has chosen to do without beyond loopback.</summary>
[Flags]
public enum Insecure
{
    None = 0,
    NoTokens = 1,
    PlainHttp = 2,
    PlainOrleans = 4,
    PlainOpenFlow = 8,
}

/// <summary>Who may call a server, and how much. It is no record, so that printing it shows no token.</summary>
public sealed class SecurityOptions
{
    public string? AdminToken { get; init; }

    /// <summary>Holds the admin token instead, and is read again while the server runs.</summary>
    public string? AdminTokenFile { get; init; }

    public JwtOptions? Jwt { get; init; }

    /// <summary>For silos and Orleans clients.</summary>
    public TlsFolder? OrleansTls { get; init; }

    public TlsFolder? HttpTls { get; init; }

    public TlsFolder? OpenFlowTls { get; init; }

    public Insecure Allowed { get; init; }

    public Limits Limits { get; init; } = new();

    internal bool HasTokens => AdminToken is not null || AdminTokenFile is not null || Jwt is not null;

    /// <exception cref="IOException">The file cannot be read, or holds no token.</exception>
    internal string? ReadAdminToken()
    {
        try
        {
            return AdminTokenFile is null ? AdminToken?.Trim()
                : File.ReadAllText(AdminTokenFile).Trim() is [_, ..] token ? token
                : throw new InvalidDataException();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            // The path is not quoted, since it may be the token itself, given by mistake.
            throw new IOException("--admin-token-file must name a readable file that holds the token.");
        }
    }
}

/// <param name="Issuer">The issuer that tokens must name. Without <paramref name="KeysFile"/>, the URL where its keys are found.</param>
public sealed record JwtOptions(string Issuer, string Audience, string? KeysFile = null, string RoleClaim = "roles");

public sealed record Limits
{
    public int BodyKilobytes { get; init; } = 1024;

    public int NetworkKilobytes { get; init; } = 65_536;

    /// <summary>For one token on one silo.</summary>
    public int RequestsPerSecond { get; init; } = 50_000;

    public int Tokens { get; init; } = 10_000;
}
