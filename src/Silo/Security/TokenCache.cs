using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Security;

/// <summary>A silo's copy of the tokens, so that checking one calls neither storage nor a grain.</summary>
internal sealed partial class TokenCache(TokenStore store, ServerOptions options, TimeProvider time, ILogger<TokenCache> logger)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>However many unknown tokens arrive, storage is read no more often.</summary>
    private static readonly TimeSpan LeastGap = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private volatile Dictionary<string, Entry> _byHash = [];
    private volatile TokenRecord? _record;
    private volatile Reading _next = new();
    private string? _adminToken = options.Security.ReadAdminToken();

    public bool IsLoaded => _record is not null;

    /// <summary>A server that ever held a token stays closed, even if it is started without the admin token.</summary>
    public bool IsOpen => !options.Security.HasTokens && _record is { Version: 0 };

    public ImmutableArray<Change> Changes => _record?.Changes ?? [];

    public Caller? Find(string hash) => _byHash.GetValueOrDefault(hash)?.Caller;

    /// <summary>Waits for a reading that starts after now, or for as long as one should take. Callers share it.</summary>
    public async Task CatchUpAsync()
    {
        var reading = _next;
        reading.Wanted.TrySetResult();
        await reading.Done.Task.WaitAsync(Period, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Takes the record at once, unless it has a later one.</summary>
    public void Offer(TokenRecord record)
    {
        lock (_gate)
        {
            if (_record is null || record.Version > _record.Version)
            {
                Rebuild(record);
            }
        }
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await RefreshAsync();
        if (IsOpen)
        {
            LogOpen();
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var wasFailing = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            var reading = _next;
            await reading.Wanted.Task.WaitAsync(Period - LeastGap, time, stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _next = new();
            var failure = await TryAsync(RefreshAsync);
            failure = await TryAsync(RereadAdminToken) ?? failure;
            reading.Done.SetResult();
            if (failure is not null && !wasFailing)
            {
                LogStale(failure.Message);
            }

            wasFailing = failure is not null;
            await Task.Delay(LeastGap, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task<Exception?> TryAsync(Func<Task> step)
    {
        try
        {
            await step();
            return null;
        }
        catch (Exception failure) when (failure is OrleansException or IOException or InvalidDataException)
        {
            return failure;
        }
    }

    private async Task RefreshAsync() => Offer(await store.ReadAsync());

    private Task RereadAdminToken()
    {
        var token = options.Security.ReadAdminToken();
        lock (_gate)
        {
            if (token != _adminToken)
            {
                _adminToken = token;
                Rebuild(_record!);
            }
        }

        return Task.CompletedTask;
    }

    private void Rebuild(TokenRecord record)
    {
        var (before, after) = (_byHash, new Dictionary<string, Entry>());
        foreach (var token in record.Tokens)
        {
            Keep(token.Sha256, new(token.Id, token.Name, token.Role, token.Service) { TokenId = token.Id });
        }

        if (_adminToken is not null)
        {
            Keep(TokenStore.Hash(_adminToken), new("first", "first admin", Role.Admin));
        }

        (_byHash, _record) = (after, record);
        foreach (var (_, gone) in before.Where(entry => !after.ContainsKey(entry.Key)))
        {
            gone.Revocation.CancelAsync().Ignore();
        }

        void Keep(string hash, Caller caller)
        {
            var revocation = before.GetValueOrDefault(hash)?.Revocation ?? new();
            after[hash] = new(caller with { Revoked = revocation.Token }, revocation);
        }
    }

    [LoggerMessage(300, LogLevel.Information, "No token is set, so whoever can reach this silo is an admin. Set SWAN_ADMIN_TOKEN.")]
    private partial void LogOpen();

    [LoggerMessage(301, LogLevel.Warning, "This silo goes on with the tokens that it knows. {Reason}")]
    private partial void LogStale(string reason);

    private sealed record Entry(Caller Caller, CancellationTokenSource Revocation);

    private sealed class Reading
    {
        public TaskCompletionSource Wanted { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
