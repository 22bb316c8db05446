using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace SwanOrleans.OpenFlow;

/// <summary>Mutual TLS on an OpenFlow connection, from either end. Whoever dialled is the client (OpenFlow 1.3.5, section 6.3.6).</summary>
public static class OpenFlowTls
{
    /// <summary>A switch's end of a connection that it dialled.</summary>
    /// <exception cref="IOException">The handshake failed, or the peer is no silo.</exception>
    public static async Task<Stream> ToSiloAsync(Stream plain, TlsFolder folder, CancellationToken cancellationToken) =>
        await SecureAsync(plain, folder, dialled: true, PeerNames.IsSilo, cancellationToken);

    internal static async Task<SslStream> SecureAsync(
        Stream plain, TlsFolder folder, bool dialled, Func<X509Certificate2, bool> isWanted, CancellationToken cancellationToken)
    {
        var tls = new SslStream(
            plain, false, (_, peer, _, errors) => PeerNames.IsTrusted(errors) && peer is X509Certificate2 shown && isWanted(shown));
        try
        {
            if (dialled)
            {
                var client = new SslClientAuthenticationOptions();
                folder.Dial(client);
                await tls.AuthenticateAsClientAsync(client, cancellationToken);
            }
            else
            {
                var server = new SslServerAuthenticationOptions();
                folder.Accept(server);
                await tls.AuthenticateAsServerAsync(server, cancellationToken);
            }

            return tls;
        }
        catch (AuthenticationException failure)
        {
            await tls.DisposeAsync();
            throw new IOException($"The peer must speak TLS, with a current certificate that ca.crt signed. {failure.Message}", failure);
        }
    }
}
