using System.Net.Sockets;

namespace SwanOrleans.Silo.Cluster;

/// <summary>Tries a silo's port. Only a refusal shows that the silo is gone: any other failure may be this silo's own.</summary>
internal static class Knock
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    public static async Task<SocketError> OnAsync(SiloAddress silo, CancellationToken cancellationToken)
    {
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(silo.Endpoint, cancellationToken).AsTask().WaitAsync(Patience, cancellationToken);
            return SocketError.Success;
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException)
        {
            return (failure as SocketException)?.SocketErrorCode ?? SocketError.TimedOut;
        }
    }
}
