using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace SwanOrleans.Silo.Security;

internal static class SecuritySetup
{
    /// <summary>Call it after Orleans has been added, whose storage must have started before the tokens are read.</summary>
    public static void AddSecurity(this WebApplicationBuilder builder, SecurityOptions options, ClusterKey key)
    {
        if (options.HttpTls is { } http)
        {
            builder.WebHost.UseTls(http);
        }

        if (options.OrleansTls is { } orleans)
        {
            builder.Services.UseTls(orleans);
        }

        // It logs each handshake that fails, and anyone can fail one.
        builder.Logging.AddFilter("Orleans.Connections.Security.TlsServerConnectionMiddleware", LogLevel.None);
        builder.Services
            .AddSingleton<TokenStore>()
            .AddSingleton<TokenCache>()
            .AddHostedService(services => services.GetRequiredService<TokenCache>())
            .AddSingleton<Gatekeeper>()
            .AddSingleton<HttpGuard>()
            .AddSingleton(key)
            .AddSingleton<IOutgoingGrainCallFilter>(key)
            .AddSingleton<IIncomingGrainCallFilter, GrainGuard>()
            .AddSingleton<IConfigureGrainContextProvider, ActivationGuard>();
    }
}
