using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using SwanOrleans.Contracts;
using SwanOrleans.Grains;

namespace SwanOrleans.Silo.Security;

internal sealed record StoredToken(string Id, string Name, Role Role, string? Service, DateTimeOffset Created, string Sha256);

internal sealed class TokenRecord : StoredRecord
{
    /// <summary>Rises with each change, so it is 0 only where no token was ever made.</summary>
    public long Version { get; set; }

    public ImmutableArray<StoredToken> Tokens { get; set; } = [];
}

/// <summary>The stored tokens. Each silo reads and swaps the record itself, so a revocation waits for no lost silo's grain.</summary>
internal sealed class TokenStore(IServiceProvider services, ServerOptions options, TimeProvider time)
{
    public const string Prefix = "swan_";

    private const string Name = "tokens";
    private const int Attempts = 20;

    private static readonly GrainId Key = GrainId.Create(Name, "0");

    /// <summary>Found late, since Orleans makes the call filters, which need this class, before it can make its storage.</summary>
    private IGrainStorage Storage => services.GetRequiredKeyedService<IGrainStorage>(StoredRecord.Storage);

    /// <summary>A token that is made here is too random to be guessed from its hash, so the hash needs no salt and may be fast.</summary>
    public static string Hash(string token) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    public async Task<TokenRecord> ReadAsync() => (await ReadStateAsync()).State!;

    public async Task<(StoredToken Stored, string Token)> CreateAsync(string name, Role role, string? service)
    {
        var token = Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var stored = new StoredToken(RandomNumberGenerator.GetHexString(16, true), name, role, service, time.GetUtcNow(), Hash(token));
        var most = options.Security.Limits.Tokens;
        await ChangeAsync(tokens => tokens.Length < most
            ? tokens.Add(stored)
            : throw new RefusedException(Refusal.Invalid, $"There may be at most {most} tokens. Revoke one, or raise --max-tokens."));
        return (stored, token);
    }

    /// <remarks>An unknown id is not quoted, since it may be a token.</remarks>
    public Task RevokeAsync(string id) => ChangeAsync(tokens => tokens.Any(token => token.Id == id)
        ? tokens.RemoveAll(token => token.Id == id)
        : throw new RefusedException(Refusal.NotFound, "There is no token with that id."));

    private static OrleansException Unavailable(Exception cause) => new($"The tokens cannot be reached: {cause.GetType().Name}.");

    private async Task ChangeAsync(Func<ImmutableArray<StoredToken>, ImmutableArray<StoredToken>> change)
    {
        for (var attempt = 1; ; attempt++)
        {
            var state = await ReadStateAsync();
            state.State = new() { Version = state.State!.Version + 1, Tokens = change(state.State.Tokens) };
            try
            {
                await Storage.WriteStateAsync(Name, Key, state);
                return;
            }
            catch (InconsistentStateException) when (attempt < Attempts)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(Random.Shared.Next(10 * attempt)), time);
            }
            catch (Exception failure)
            {
                throw Unavailable(failure);
            }
        }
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
