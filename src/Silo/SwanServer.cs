using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Planning;
using SwanOrleans.Silo.Api;
using SwanOrleans.Silo.Cluster;
using SwanOrleans.Silo.Fencing;
using SwanOrleans.Silo.Security;
using SwanOrleans.Silo.Storage;
using SwanOrleans.Silo.Switches;
using SwanOrleans.Silo.Telemetry;

namespace SwanOrleans.Silo;

/// <summary>One silo with its storage, its HTTP API and its OpenFlow port.</summary>
public sealed class SwanServer : IAsyncDisposable
{
    /// <summary>A call that is under way when its target stops can wait for 30 s, and nothing is lost by cutting it short.</summary>
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(10);

    private readonly WebApplication _app;

    private SwanServer(WebApplication app) => _app = app;

    /// <summary>Ends when the planner's code has been compiled, which starts with the server. No round waits for it.</summary>
    internal Task WarmedUp { get; } = Planner.WarmUp(new(), CancellationToken.None);

    /// <summary>The addresses of the HTTP API, with the ports that they were given.</summary>
    public IEnumerable<string> Urls => _app.Urls;

    public IPEndPoint OpenFlowAddress => _app.Services.GetRequiredService<SwitchGateway>().Address;

    /// <summary>Where Orleans clients connect.</summary>
    public IPEndPoint GatewayAddress => _app.Services.GetRequiredService<ILocalSiloDetails>().GatewayAddress.Endpoint;

    public IClusterClient Cluster => _app.Services.GetRequiredService<IClusterClient>();

    public IntentCache Intent => _app.Services.GetRequiredService<IntentCache>();

    internal IServiceProvider Services => _app.Services;

    /// <param name="configure">Adds logging and whatever else is to live in the silo.</param>
    /// <exception cref="IOException">A port is taken, or the data folder cannot be used.</exception>
    /// <exception cref="InvalidDataException">The stored data is damaged, or of a later format.</exception>
    public static async Task<SwanServer> StartAsync(
        ServerOptions options, Action<IServiceCollection> configure, CancellationToken cancellationToken)
    {
        Exposure.Check(options);
        var database = options.Storage is null ? SqliteGrainStorage.Open(options.DataFolder) : null;
        await (options.Storage?.PrepareAsync(options.ClusterId, cancellationToken) ?? Task.CompletedTask);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ApplicationName = "swan" });
        builder.WebHost.UseKestrelCore().UseUrls([.. options.Urls]);
        builder.UseOrleans(silo => silo
            .UseCluster(options, database)
            .UseFence(options)
            .AddIncomingGrainCallFilter<YieldFirstFilter>());
        builder.Services
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeToStop)
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .AddSingleton(TimeProvider.System)
            .AddSingleton(options)
            .AddSingleton(Options.Create(options.Control))
            .AddSingleton<IntentCache>()
            .AddSingleton(services => SwitchGateway.CreateHub(options, services.GetRequiredService<TimeProvider>()))
            .AddSingleton<SwitchGateway>()
            .AddHostedService(services => services.GetRequiredService<ClusterNode>())
            .AddHostedService(services => services.GetRequiredService<SwitchGateway>())
            .AddApi();
        builder.AddTelemetry(options);
        builder.Services.AddRecords();
        builder.AddSecurity(options.Security, await ClusterKey.LoadAsync(options, cancellationToken));
        configure(builder.Services);

        var server = new SwanServer(builder.Build());
        try
        {
            server._app.MapApi();
            if (options.Storage is not null)
            {
                var services = server._app.Services;
                await StaleMembers.StrikeOutAsync(
                    services.GetRequiredService<IMembershipTable>(), services.GetRequiredService<ILocalSiloDetails>(), cancellationToken);
            }

            await server._app.StartAsync(cancellationToken);
            return server;
        }
        catch (Exception failure)
        {
            // A silo that never ran refuses to stop, which would hide why it did not start.
            await server._app.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await server._app.DisposeAsync();
            await server.WarmedUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            database?.Dispose();
            if (failure is not IOException
                && failure.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
            {
                throw new IOException("The silo port or the gateway port is in use. Stop what has it, or choose another.", failure);
            }

            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        await WarmedUp.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Leaves signals to whoever started the server, which may have things to stop first.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
