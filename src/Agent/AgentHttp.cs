using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using SwanOrleans.Agent.Kernel;

namespace SwanOrleans.Agent;

/// <summary>The agent's own connections, which its rules let through even if a selector picks them: it must ask without a grant.</summary>
public static class AgentHttp
{
    private const int SocketLevel = 1;
    private const int PriorityOption = 12;

    /// <param name="authorities">The roots to trust in place of the system's.</param>
    public static HttpClient CreateClient(X509Certificate2Collection? authorities)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectCallback = ConnectAsync,
            ConnectTimeout = TimeSpan.FromSeconds(5),
            PooledConnectionLifetime = TimeSpan.FromMinutes(1),
            SslOptions = { CertificateChainPolicy = Trusting(authorities) },
        };
        return new HttpClient(handler);
    }

    /// <summary>Trusts these roots alone. Without any it is null, which leaves the choice to the system.</summary>
    public static X509ChainPolicy? Trusting(X509Certificate2Collection? authorities)
    {
        if (authorities is null)
        {
            return null;
        }

        var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            Exempt(socket);
            await socket.ConnectAsync(context.DnsEndPoint, cancellationToken).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static void Exempt(Socket socket)
    {
        try
        {
            socket.SetRawSocketOption(SocketLevel, PriorityOption, BitConverter.GetBytes(ClassId.Unshaped.Priority));
        }
        catch (SocketException failure) when (failure.SocketErrorCode == SocketError.AccessDenied)
        {
            // Whoever may not do this may not make rules either. A dry run is such a case.
        }
    }
}
