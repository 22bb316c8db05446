using SwanOrleans.Contracts;
using SwanOrleans.Model;

namespace SwanOrleans.Broker;

/// <summary>
/// Keeps one host supplied with grants. It holds a request open, so it hears of a change at once, and acknowledges a
/// grant as soon as the handlers of <see cref="Granted"/> have returned.
/// </summary>
/// <param name="site">The site that the host is in.</param>
public sealed class GrantClient(IGrantTransport transport, string site, TimeProvider time)
{
    /// <summary>A grant is two waits old when the next comes, and what is left of it must outlast the loss of a silo.</summary>
    private static readonly TimeSpan Wait = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestRetryWithGrant = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private readonly Lock _gate = new();
    private readonly SendingMean _sending = new(time);
    private ImmutableArray<DestinationRate> _demands = [];
    private CancellationTokenSource? _openRequest;
    private volatile HeldGrant? _held;

    /// <summary>A grant has arrived. The host must be obeying it by the time the handler returns.</summary>
    public event Action<HeldGrant>? Granted;

    /// <summary>A request failed and will be tried again. The grant in hand goes on running out.</summary>
    public event Action<Exception>? Failed;

    /// <summary>
    /// For a host that limits nothing, and only tells its demand to a controller in shadow mode. Any other takes a shadow's answer for a
    /// failure and keeps the grant that it has, unless its traffic is interactive and so needs none.
    /// </summary>
    public bool AcceptsShadow { get; init; }

    /// <summary>For a host that takes time to obey. It is awaited before the grant is held, and so before it is acknowledged.</summary>
    internal Func<HeldGrant, Task> Obey { get; init; } = _ => Task.CompletedTask;

    /// <summary>What the host may send to a site at this moment. Zero without a valid grant.</summary>
    public double RateMbps(string destination) => _held?.RateMbps(destination) ?? 0;

    /// <summary>Replaces the host's demands, and tells the broker within a round trip.</summary>
    public void SetDemands(IEnumerable<DestinationRate> demands)
    {
        ImmutableArray<DestinationRate> wanted = [.. demands];
        lock (_gate)
        {
            if (!wanted.SequenceEqual(_demands))
            {
                _demands = wanted;
                _ = _openRequest?.CancelAsync();
            }
        }
    }

    /// <summary>
    /// Says at what rates the host is really sending, until it says otherwise. Each request from then on reports their means, and the
    /// broker gives what the host leaves unused to others.
    /// </summary>
    public void SetSending(IEnumerable<DestinationRate> rates)
    {
        ImmutableArray<DestinationRate> sending = [.. rates];
        lock (_gate)
        {
            _sending.Set(sending);
        }
    }

    /// <summary>Asks until it is stopped. An exception from a handler ends it, with that grant unacknowledged.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        var retry = FirstRetry;
        var isReplacement = false;
        while (!stopping.IsCancellationRequested)
        {
            HeldGrant? held;
            try
            {
                held = await AskAsync(isReplacement, stopping).ConfigureAwait(false);
            }
            catch (Exception failure)
            {
                Failed?.Invoke(failure);
                await Task.Delay(PauseAfter(failure, retry), time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                retry = Least(retry * 2, _held?.Remaining > TimeSpan.Zero ? LongestRetryWithGrant : LongestRetry);
                isReplacement = true;
                continue;
            }

            isReplacement = held is null;
            if (held is not null)
            {
                await Obey(held).ConfigureAwait(false);
                _held = held;
                Granted?.Invoke(held);
                retry = FirstRetry;
            }
        }
    }

    private static TimeSpan Least(TimeSpan one, TimeSpan other) => one < other ? one : other;

    private static TimeSpan PauseAfter(Exception failure, TimeSpan retry) =>
        failure is RetryLaterException later && later.RetryAfter > retry ? Least(later.RetryAfter, LongestPause) : retry;

    /// <summary>One request. Null when it was given up because the demands changed or the client is stopping.</summary>
    /// <param name="isReplacement">
    /// The last failed or was given up. This one does not wait and is seen through, or demands that keep changing would get no grant.
    /// </param>
    /// <param name="stopping">Ends any request.</param>
    private async Task<HeldGrant?> AskAsync(bool isReplacement, CancellationToken stopping)
    {
        using var superseded = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var valid = _held is { } held && held.Remaining > TimeSpan.Zero ? held : null;

        // Wait for a change only while the grant in hand can outlast the wait.
        var wait = valid is null || isReplacement ? 0 : Math.Min(Wait.TotalSeconds, valid.Remaining.TotalSeconds / 2);
        GrantRequest request;
        lock (_gate)
        {
            _openRequest = isReplacement ? null : superseded;
            request = new GrantRequest(site, _demands)
            {
                Acknowledge = _held?.Grant.Id,
                Holding = valid?.Grant.Grants,
                HoldingDscp = valid?.Grant.Dscp,
                WaitSeconds = wait,
                Sent = _sending.Take(),
            };
        }

        try
        {
            var askedAt = time.GetTimestamp();
            var grant = await transport.AskAsync(request, superseded.Token)
                .WaitAsync(TimeSpan.FromSeconds(wait) + Patience, time, superseded.Token).ConfigureAwait(false);
            return grant.Shadow && !AcceptsShadow && grant.Dscp != TrafficClass.Interactive.Dscp()
                ? throw new IOException("The controller is in shadow mode, and grants nothing.")
                : new HeldGrant(grant, askedAt, time);
        }
        catch (OperationCanceledException) when (superseded.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception failure) when (failure is not RefusedException)
        {
            lock (_gate)
            {
                _sending.PutBack();
            }

            throw;
        }
        finally
        {
            lock (_gate)
            {
                _openRequest = null;
            }

            // Abandon a request that timed out, so that the host never has two open.
            await superseded.CancelAsync().ConfigureAwait(false);
        }
    }
}
