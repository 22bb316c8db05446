using System.Threading.RateLimiting;

namespace SwanOrleans.Silo.Security;

/// <summary>Tells who a token belongs to, and counts that caller's requests, for HTTP and for Orleans clients alike.</summary>
internal sealed class Gatekeeper(TokenCache tokens, ServerOptions options, TimeProvider time) : IDisposable
{
    public const string Unknown = "The token is missing, unknown, expired or revoked, or gives no role.";

    private readonly JwtChecker? _jwts = options.Security.Jwt is { } jwt ? new(jwt, time) : null;
    private readonly PartitionedRateLimiter<Caller> _rates = Limiter(options.Security.Limits.RequestsPerSecond);

    public bool IsOpen => tokens.IsOpen;

    public string TooFast => $"A token may make {options.Security.Limits.RequestsPerSecond} requests a second. Slow down.";

    /// <returns>Null for a stranger, who is neither logged nor counted.</returns>
    public async ValueTask<Caller?> IdentifyAsync(string? token)
    {
        if (!tokens.IsLoaded)
        {
            throw new OrleansException("This silo is starting.");
        }

        if (tokens.IsOpen || token is null)
        {
            return tokens.IsOpen ? Caller.Anonymous : null;
        }

        var hash = TokenStore.Hash(token);
        if ((tokens.Find(hash) ?? _jwts?.Find(hash)) is { } known)
        {
            return known;
        }

        if (!token.StartsWith(TokenStore.Prefix, StringComparison.Ordinal))
        {
            return _jwts is null ? null : await _jwts.CheckAsync(token, hash);
        }

        // Another silo may just have made it.
        await tokens.CatchUpAsync();
        return tokens.Find(hash);
    }

    public bool TryCount(Caller caller)
    {
        using var lease = _rates.AttemptAcquire(caller);
        return lease.IsAcquired;
    }

    public void Dispose() => _rates.Dispose();

    private static PartitionedRateLimiter<Caller> Limiter(int perSecond)
    {
        var window = new FixedWindowRateLimiterOptions { PermitLimit = perSecond, Window = TimeSpan.FromSeconds(1) };
        Func<string, RateLimiter> create = _ => new FixedWindowRateLimiter(window);
        window.AutoReplenishment = false;
        return PartitionedRateLimiter.Create<Caller, string>(caller => RateLimitPartition.Get(caller.Id, create));
    }
}
