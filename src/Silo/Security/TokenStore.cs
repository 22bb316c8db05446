using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Shadow;
using SwanOrleans.Grains.Storage;

namespace SwanOrleans.Silo.Security;

internal sealed record StoredToken(string Id, string Name, Role Role, string? Service, DateTimeOffset Created, string Sha256);

internal sealed class TokenRecord : StoredRecord
{
    /// <summary>Rises with each change, so it is 0 only where no token was ever made.</summary>
    public long Version { get; set; }

    public ImmutableArray<StoredToken> Tokens { get; set; } = [];

    /// <summary>The latest, oldest first.</summary>
    public ImmutableArray<Change> Changes { get; set; } = [];
}

/// <summary>The stored tokens. Each silo reads and swaps the record itself, so a revocation waits for no lost silo's grain.</summary>
internal sealed class TokenStore(
    IServiceProvider services, ServerOptions options, ShadowGuard shadow, TimeProvider time, ILogger<TokenStore> logger)
{
    public const string Prefix = "swan_";

    private const string Name = CommonRecords.Tokens;
    private const int Attempts = 20;

    private static readonly GrainId Key = GrainId.Create(Name, "0");

    /// <summary>Found late, since Orleans makes the call filters, which need this class, before it can make its storage.</summary>
    private IGrainStorage Storage => services.GetRequiredKeyedService<IGrainStorage>(StoredRecord.Storage);

    /// <summary>A token that is made here is too random to be guessed from its hash, so the hash needs no salt and may be fast.</summary>
    public static string Hash(string token) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    public async Task<TokenRecord> ReadAsync() => (await ReadStateAsync()).State!;

    public async Task<(StoredToken Stored, string Token, TokenRecord After)> CreateAsync(string name, Role role, string? service, Author by)
    {
        var token = Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var stored = new StoredToken(RandomNumberGenerator.GetHexString(16, true), name, role, service, time.GetUtcNow(), Hash(token));
        var most = options.Security.Limits.Tokens;
        var after = await ChangeAsync(by, "made", tokens => tokens.Length < most
            ? (tokens.Add(stored), stored)
            : throw new RefusedException(Refusal.Invalid, $"There may be at most {most} tokens. Revoke one, or raise --max-tokens."));
        return (stored, token, after);
    }

    /// <remarks>An unknown id is not quoted, since it may be a token.</remarks>
    public Task<TokenRecord> RevokeAsync(string id, Author by) => ChangeAsync(by, "revoked", tokens =>
        tokens.FirstOrDefault(token => token.Id == id) is { } found
            ? (tokens.Remove(found), found)
            : throw new RefusedException(Refusal.NotFound, "There is no token with that id."));

    private static OrleansException Unavailable(Exception cause) => new($"The tokens cannot be reached: {cause.GetType().Name}.");

    private Change Record(Guid id, Author by, string verb, StoredToken token)
    {
        var subjects = ImmutableDictionary<string, string>.Empty.Add("token", token.Id);
        var what = $"{verb} the {$"{token.Role}".ToLowerInvariant()} token {Printable.Quote(token.Name)} ({token.Id})";
        return new(id, time.GetUtcNow(), by, what, token.Service is { } service ? subjects.Add("service", service) : subjects);
    }

    private async Task<TokenRecord> ChangeAsync(
        Author by, string verb, Func<ImmutableArray<StoredToken>, (ImmutableArray<StoredToken> All, StoredToken Changed)> change)
    {
        await shadow.EnsureChangeIsHarmlessAsync();
        var id = Guid.NewGuid();
        var state = await ReadStateAsync();

        // A write that seemed to lose to another may have lost to its own first try, which timed out and landed.
        for (var attempt = 1; !state.State!.Changes.Any(made => made.Id == id); attempt++)
        {
            var (all, changed) = change(state.State.Tokens);
            var changes = ChangeLog.Append(state.State.Changes, Record(id, by, verb, changed));
            state.State = new() { Version = state.State.Version + 1, Tokens = all, Changes = changes };
            try
            {
                await Storage.WriteStateAsync(Name, Key, state);
            }
            catch (InconsistentStateException) when (attempt < Attempts)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(Random.Shared.Next(10 * attempt)), time);
                state = await ReadStateAsync();
            }
            catch (Exception failure)
            {
                throw Unavailable(failure);
            }
        }

        logger.LogChange(state.State.Changes.Single(made => made.Id == id));
        return state.State;
    }

    private async Task<GrainState<TokenRecord>> ReadStateAsync()
    {
        var state = new GrainState<TokenRecord>(new());
        try
        {
            await Storage.ReadStateAsync(Name, Key, state);
        }
        catch (Exception failure)
        {
            throw Unavailable(failure);
        }

        (state.State ??= new()).EnsureReadable();
        return state;
    }
}
