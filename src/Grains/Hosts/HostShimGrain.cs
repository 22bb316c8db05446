using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using Orleans.Runtime.Placement;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Hosts;

/// <summary>
/// Checks a host's requests, and holds one open until its grant changes, which keeps both off the broker. It remembers the last grant,
/// and lives on another silo than the broker, so that the loss of one silo leaves one of the two.
/// </summary>
[Reentrant, CollectionAgeLimit(Minutes = 2)]
internal sealed class HostShimGrain(
    IntentCache intent,
    SiloFence fence,
    MemoryShelf shelf,
    IClusterMembershipService membership,
    GrantMetrics metrics,
    IOptions<ControlOptions> options,
    TimeProvider time) : Grain, IHostShimGrain, IGrainMigrationParticipant
{
    private readonly GrantMemory _memory = new(options.Value.GrantLifetime, time);
    private string _service = null!;
    private string _host = null!;
    private (string Site, IServiceBrokerGrain Grain) _broker;
    private SiloAddress? _brokerSilo;
    private TaskCompletionSource? _openRequest;
    private int _requests;

    private SiloAddress Here => GrainContext.Address.SiloAddress!;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (_service, _host) = CompoundKey.Split(this.GetPrimaryKeyString());
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (reason.ReasonCode == DeactivationReasonCode.ShuttingDown && _broker.Site is { } site && _memory.ValidAt(site) is not null)
        {
            MoveAway();
        }

        return Task.CompletedTask;
    }

    public void OnDehydrate(IDehydrationContext dehydrationContext)
    {
        if (_memory.Pack() is { } packed)
        {
            dehydrationContext.TryAddValue(nameof(GrantMemory), packed);
        }
    }

    public void OnRehydrate(IRehydrationContext rehydrationContext)
    {
        if (rehydrationContext.TryGetValue(nameof(GrantMemory), out PackedMemory? packed) && packed is not null)
        {
            _memory.Unpack(packed);
        }
    }

    public async Task<Grant> Ask(GrantRequest request)
    {
        // This silo's copy may be behind, so look again before refusing.
        if (GrantRequestRules.Check(_service, _host, request, intent.Current) is not null
            && GrantRequestRules.Check(_service, _host, request, await intent.LatestAsync()) is { } refusal)
        {
            if (_requests == 0)
            {
                DeactivateOnIdle();
            }

            metrics.Count(GrantOutcome.Refused);
            throw refusal;
        }

        request = GrantRequestRules.WithoutUnknownSites(request, intent.Current.Network);
        var part = AskForPart(request);
        var (askedAt, number) = (time.GetTimestamp(), ++_requests);
        var last = request.WaitSeconds > 0 ? _memory.ValidAt(request.Site) : null;
        _openRequest?.TrySetResult();
        var open = _openRequest = request.WaitSeconds > 0 ? new TaskCompletionSource() : null;
        Grant grant;
        try
        {
            grant = await AskBrokerAsync(request, number, askedAt);
            metrics.Time(time.GetElapsedTime(askedAt));
            if (open is not null && last is not null && last.Id == request.Acknowledge && SameTerms(grant, last))
            {
                await open.Task.WaitAsync(GrantTimes.WaitOf(request, options.Value.GrantLifetime), time).Quietly();

                // A request that a newer one has replaced must not put its old demands back. Nor does its report cover the wait.
                grant = number == _requests ? await AskBrokerAsync(request with { Sent = null }, number, askedAt) : grant;
            }
        }
        catch (Exception failure)
        {
            var isWrong = failure is RefusedException { Reason: Refusal.Invalid or Refusal.NotFound };
            metrics.Count(isWrong ? GrantOutcome.Refused : GrantOutcome.Failed);
            throw;
        }

        metrics.Count(GrantOutcome.Granted);

        // Normal rates would have the host mark its packets for burst routes that a shadow has only imagined.
        if (part is not null && !grant.Shadow)
        {
            await part.Quietly();
            grant = part.IsCompletedSuccessfully ? grant with { NormalRates = await part } : grant;
        }

        if (fence.IsClustered && Here.Equals(_brokerSilo))
        {
            MoveAway();
        }

        return grant;
    }

    public Task Wake()
    {
        _openRequest?.TrySetResult();
        return Task.CompletedTask;
    }

    private static bool SameTerms(Grant one, Grant other) => one.Dscp == other.Dscp && one.Grants.SequenceEqual(other.Grants);

    private Task<ImmutableArray<DestinationRate>?>? AskForPart(GrantRequest request) =>
        request.Sent is { } sent && intent.Current.Services.GetValueOrDefault(_service)?.Class == TrafficClass.Interactive
            ? GrainFactory.GetGrain<INormalRatesGrain>(request.Site).PartOf(_service, _host, sent).WaitAsync(GrantTimes.NormalRates, time)
            : null;

    private async ValueTask<Grant> AskBrokerAsync(GrantRequest request, int number, long askedAt)
    {
        if (_broker.Site != request.Site)
        {
            _broker = (request.Site, GrainFactory.GetGrain<IServiceBrokerGrain>(new BrokerId(_service, request.Site).Key()));
        }

        // An evicted silo's memory may be older than that of its replacement.
        fence.EnsureMember();
        var asking = _broker.Grain.Grant(_host, _memory.Vouch(request));
        (var grant, _brokerSilo, var isRecovering) = await (fence.IsClustered ? asking.WaitAsync(GrantTimes.Broker, time) : asking);

        // A recalled grant may not be the newest. That is safe for a host that does not acknowledge, whose grants all count to their end.
        if (isRecovering && fence.IsClustered && request is { Holding: null, Acknowledge: null } && _memory.ValidAt(request.Site) is null
            && await shelf.RecallAsync(_service, _host) is { } recalled)
        {
            _memory.Unpack(recalled);
            grant = (await _broker.Grain.Grant(_host, _memory.Vouch(request)).WaitAsync(GrantTimes.Broker, time)).Grant;
        }

        if (number == _requests)
        {
            _memory.Keep(request.Site, grant, askedAt);
        }

        if (fence.IsClustered)
        {
            shelf.Keep(_service, _host, request.Site, grant, askedAt);
        }

        return grant;
    }

    private void MoveAway()
    {
        List<SiloAddress>? others = null;
        foreach (var (silo, member) in membership.CurrentSnapshot.Members)
        {
            if (member.Status == SiloStatus.Active && !silo.Equals(Here))
            {
                (others ??= []).Add(silo);
            }
        }

        if (others is not null)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, others.Shuffle().MinBy(silo => silo.Equals(_brokerSilo))!);
            MigrateOnIdle();
        }
    }
}
