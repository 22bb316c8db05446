using System.Collections.Concurrent;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace SwanOrleans.Silo.Security;

/// <summary>Checks JWTs with JwtBearer's own validator. Its middleware is not used, since Orleans clients bring JWTs too.</summary>
internal sealed class JwtChecker(JwtOptions options, TimeProvider time)
{
    private const string HostRole = "swan.host:";
    private const int MostRemembered = 100_000;

    private static readonly TimeSpan Skew = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(1);

    private readonly JsonWebTokenHandler _handler = new() { MaximumTokenSizeInBytes = 32 * 1024 };
    private readonly TokenValidationParameters _rules = Rules(options);
    private readonly ConcurrentDictionary<string, (Caller Caller, DateTimeOffset Until)> _good = [];
    private int _remembered;

    /// <summary>A signature costs more than a grant does, so each is checked once a minute.</summary>
    public Caller? Find(string hash) => _good.TryGetValue(hash, out var known) && time.GetUtcNow() < known.Until ? known.Caller : null;

    /// <returns>Null for a token that is not valid, or gives no role.</returns>
    public async Task<Caller?> CheckAsync(string token, string hash)
    {
        var result = await _handler.ValidateTokenAsync(token, _rules);
        if (!result.IsValid || result.SecurityToken is not JsonWebToken jwt || CallerOf(jwt) is not { } caller)
        {
            return null;
        }

        if (Interlocked.Increment(ref _remembered) % MostRemembered == 0)
        {
            _good.Clear();
        }

        var (forgotten, expires) = (time.GetUtcNow() + Memory, new DateTimeOffset(jwt.ValidTo, TimeSpan.Zero));
        _good[hash] = (caller, expires < forgotten ? expires : forgotten);
        return caller;
    }

    private static TokenValidationParameters Rules(JwtOptions options)
    {
        var rules = new TokenValidationParameters { ValidIssuer = options.Issuer, ValidAudience = options.Audience, ClockSkew = Skew };
        if (options.KeysFile is { } path)
        {
            rules.IssuerSigningKeys = ReadKeys(path);
        }
        else
        {
            rules.ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
                $"{options.Issuer.TrimEnd('/')}/.well-known/openid-configuration",
                new OpenIdConnectConfigurationRetriever(),
                new HttpDocumentRetriever(new HttpClient { Timeout = TimeSpan.FromSeconds(5) })
                {
                    RequireHttps = !new Uri(options.Issuer).IsLoopback,
                });
        }

        return rules;
    }

    private static IList<SecurityKey> ReadKeys(string path)
    {
        try
        {
            return new JsonWebKeySet(File.ReadAllText(path)).GetSigningKeys() is [_, ..] keys ? keys : throw new InvalidDataException();
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidDataException)
        {
            // The parser's own words may quote the file.
            throw new InvalidDataException($"{path} is no JSON Web Key Set with a key for signatures. Copy one from the provider.");
        }
    }

    private Caller? CallerOf(JsonWebToken jwt)
    {
        var roles = jwt.Claims.Where(claim => claim.Type == options.RoleClaim).Select(claim => claim.Value).ToList();
        var caller = new Caller($"jwt:{jwt.Subject}", jwt.Subject, Role.Admin);
        return roles.Contains("swan.admin") ? caller
            : roles.Contains("swan.viewer") ? caller with { Role = Role.Viewer }
            : roles.Find(role => role.StartsWith(HostRole, StringComparison.Ordinal)) is { } host
                ? caller with { Role = Role.Host, Service = host[HostRole.Length..] }
            : null;
    }
}
