using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwanOrleans.Grains.Controller.Reporting;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Metrics;
using SwanOrleans.Grains.Usage;

namespace SwanOrleans.Silo.Storage;

/// <summary>Takes events, usage and rounds to storage in the background, and once more when the silo stops.</summary>
internal sealed partial class RecordKeeper(
    EventLog events, UsageBook usage, RoundHistory rounds, SwanMetrics metrics, TimeProvider time, ILogger<RecordKeeper> logger)
    : BackgroundService
{
    private static readonly TimeSpan EventPeriod = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FiguresPeriod = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ExpiryPeriod = TimeSpan.FromMinutes(10);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync("store events", events.FlushAsync, EventPeriod, isLastAtStop: true, stoppingToken),
        RepeatAsync("store usage", usage.FlushAsync, FiguresPeriod, isLastAtStop: true, stoppingToken),
        RepeatAsync("store the history of rounds", rounds.FlushAsync, FiguresPeriod, isLastAtStop: true, stoppingToken),
        RepeatAsync("delete old usage", usage.DeleteExpiredAsync, ExpiryPeriod, isLastAtStop: false, stoppingToken));

    [LoggerMessage(601, LogLevel.Warning, "This silo cannot {Job}, and goes on trying while it runs. {Reason}")]
    private static partial void LogFailure(ILogger logger, string job, string reason);

    private async Task RepeatAsync(string job, Func<Task> step, TimeSpan period, bool isLastAtStop, CancellationToken stopping)
    {
        for (var (isStopping, isFailing) = (false, false); !isStopping;)
        {
            await Task.Delay(period, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            isStopping = stopping.IsCancellationRequested;
            try
            {
                await (isStopping && !isLastAtStop ? Task.CompletedTask : step());
                isFailing = false;
            }
            catch (Exception failure)
            {
                metrics.CountStorageFailure(StoragePurpose.Records);
                if (!isFailing)
                {
                    LogFailure(logger, job, failure.Message.Split('\n')[0]);
                }

                isFailing = true;
            }
        }
    }
}
