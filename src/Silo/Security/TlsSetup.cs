using System.Net.Security;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Connections.Security;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Silo.Security;

/// <summary>TLS for HTTP and Orleans. Each handshake takes the certificates as they are then.</summary>
internal static class TlsSetup
{
    public static void UseTls(this IWebHostBuilder web, TlsFolder folder) =>
        web.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.ConfigureHttpsDefaults(https =>
        {
            https.ServerCertificate = folder.Certificate;
            https.OnAuthenticate = (_, ssl) => folder.Present(ssl);
        }));

    public static void UseTls(this IServiceCollection silo, TlsFolder folder) => silo.Configure<SiloConnectionOptions>(connections =>
    {
        var toSilos = Mutual(folder, silosOnly: true);
        connections.ConfigureSiloInboundConnection(connection => connection.UseServerTls(toSilos));
        connections.ConfigureSiloOutboundConnection(connection => connection.UseClientTls(toSilos));
        connections.ConfigureGatewayInboundConnection(connection => connection.UseServerTls(Mutual(folder, silosOnly: false)));
    });

    private static TlsOptions Mutual(TlsFolder folder, bool silosOnly) => new()
    {
        LocalCertificate = folder.Certificate,
        ClientCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateMode = RemoteCertificateMode.RequireCertificate,
        RemoteCertificateValidation = (peer, _, errors) => PeerNames.IsTrusted(errors) && (!silosOnly || PeerNames.IsSilo(peer)),
        OnAuthenticateAsServer = (_, tls) => folder.Accept((SslServerAuthenticationOptions)tls.SslServerAuthenticationOptions),
        OnAuthenticateAsClient = (_, tls) => folder.Dial((SslClientAuthenticationOptions)tls.SslClientAuthenticationOptions),
    };
}
