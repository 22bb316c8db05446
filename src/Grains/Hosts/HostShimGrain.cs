using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Hosts;

/// <summary>Checks a host's requests, and holds one open until its grant changes, which keeps both off the broker.</summary>
[Reentrant]
internal sealed class HostShimGrain(IntentCache intent, IOptions<ControlOptions> options, TimeProvider time) : Grain, IHostShimGrain
{
    private TaskCompletionSource? _openRequest;
    private (string Site, Grant Grant, long AskedAt)? _last;

    public async Task<Grant> Ask(GrantRequest request)
    {
        var (service, host) = CompoundKey.Split(this.GetPrimaryKeyString());

        // This silo's copy may be behind, so look again before refusing.
        if (GrantRequestRules.Check(service, host, request, intent.Current) is not null
            && GrantRequestRules.Check(service, host, request, await intent.RefreshAsync()) is { } refusal)
        {
            DeactivateOnIdle();
            throw refusal;
        }

        var askedAt = time.GetTimestamp();
        var last = _last?.Site == request.Site && time.GetElapsedTime(_last.Value.AskedAt) < options.Value.GrantLifetime
            ? _last?.Grant
            : null;
        request = request.Holding is null ? request with { Holding = last?.Grants, HoldingDscp = last?.Dscp } : request;
        _openRequest?.TrySetResult();
        var open = _openRequest = new TaskCompletionSource();

        var broker = GrainFactory.GetGrain<IServiceBrokerGrain>(new BrokerId(service, request.Site).Key());
        var grant = await broker.Grant(host, request);
        if (request.WaitSeconds > 0 && last is not null && last.Id == request.Acknowledge && SameTerms(grant, last))
        {
            var wait = TimeSpan.FromSeconds(Math.Min(request.WaitSeconds, options.Value.GrantLifetime.TotalSeconds / 3));
            await open.Task.WaitAsync(wait, time).ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

            // A request that a newer one has replaced must not put its old demands back.
            grant = _openRequest == open ? await broker.Grant(host, request) : grant;
        }

        if (_openRequest == open)
        {
            _last = (request.Site, grant, askedAt);
        }

        return grant;
    }

    public Task Wake()
    {
        _openRequest?.TrySetResult();
        return Task.CompletedTask;
    }

    private static bool SameTerms(Grant one, Grant other) => one.Dscp == other.Dscp && one.Grants.SequenceEqual(other.Grants);
}
