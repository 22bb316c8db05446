using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace SwanOrleans.Broker;

public static partial class GrantLimiterRegistration
{
    /// <summary>Registers one <see cref="GrantLimiter"/>, which runs as long as the host does and logs its failures.</summary>
    /// <param name="site">The site that the host is in.</param>
    public static IServiceCollection AddGrantLimiter(
        this IServiceCollection services, string site, Func<IServiceProvider, IGrantTransport> transport) => services
        .AddLogging()
        .AddSingleton(provider => new GrantLimiter(transport(provider), site, provider.GetService<TimeProvider>() ?? TimeProvider.System))
        .AddHostedService<Runner>();

    [LoggerMessage(LogLevel.Warning, "The grant limiter met a failure and carries on.")]
    private static partial void LogFailure(ILogger logger, Exception failure);

    private sealed class Runner(GrantLimiter limiter, ILogger<GrantLimiter> logger) : BackgroundService
    {
        protected override Task ExecuteAsync(CancellationToken stoppingToken)
        {
            limiter.Failed += failure => LogFailure(logger, failure);
            return limiter.RunAsync(stoppingToken);
        }
    }
}
