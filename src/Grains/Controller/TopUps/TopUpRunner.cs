using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Pacing;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Controller.Tenure;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.TopUps;

/// <summary>Gives brokers what today's splits can carry, and sends nothing to a switch (SWAN 4).</summary>
/// <remarks>It expects to be called, and to resume, on one thread at a time, as within a grain.</remarks>
internal sealed class TopUpRunner(RateControl rates, Stamps stamps, Func<OperatorIntent> readIntent, RoundPacer pacer, ILogger logger)
{
    /// <summary>Null unless the last round finished, and each top-up since.</summary>
    public Standing? Standing { get; set; }

    /// <summary>The plan in force has other rates now.</summary>
    public event Action<Plan, TrafficView>? Changed;

    /// <summary>A broker that is still short afterwards asks for a round itself.</summary>
    public async Task RunAsync(IReadOnlySet<BrokerId> asking, CancellationToken cancellationToken)
    {
        // A change of intent has asked for its own round.
        if (Standing is not { } standing || standing.Intent.Version != readIntent().Version)
        {
            return;
        }

        try
        {
            Standing = null;
            var after = await RaiseAsync(standing, asking, cancellationToken);
            Standing = standing;
            if (standing.HasDisplaced(after))
            {
                pacer.DemandGrew(isNew: false);
            }
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            // The round that it gave way to asks the brokers where it got to.
        }
        catch (Exception failure)
        {
            logger.TopUpFailed(failure.Message);
            pacer.RequestRound(RoundCause.Retry);
        }
    }

    private async Task<TrafficView> RaiseAsync(Standing standing, IReadOnlySet<BrokerId> asking, CancellationToken cancellationToken)
    {
        var intent = standing.Intent;
        var traffic = new TrafficView(await rates.ResurveyAsync(asking, stamps.Next(intent), intent, cancellationToken));
        var fill = await Task.Factory.StartNew(
            () => standing.Fill(traffic, asking, cancellationToken),
            cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (!fill.Raises)
        {
            return traffic;
        }

        await rates.AnnounceAsync(traffic, fill.FinalMbps);
        using var running = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        try
        {
            var (before, change) = (traffic.CeilingsMbps, rates.Begin(traffic, fill.FinalMbps, () => stamps.Next(intent), running.Token));
            await Task.WhenAll(change.Set(traffic.ByFlow(fill.AtOnceMbps).Where(flow => flow.Value > before[flow.Key])));
            await change.FinishAsync();
        }
        finally
        {
            running.Cancel();
        }

        // A successor counts a restarted broker at its stored bound, so bounds that overlap could add up to more than a link.
        await rates.SettleAsync();
        var after = traffic.At(fill.FinalMbps);
        Changed?.Invoke(standing.PlanAt(after), after);
        return after;
    }
}
