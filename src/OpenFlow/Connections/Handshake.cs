using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace SwanOrleans.OpenFlow;

/// <summary>The controller's side of a new connection: agree on OpenFlow 1.3, and learn which switch this is.</summary>
internal static class Handshake
{
    /// <param name="dial">Where to connect the socket, or null if it was accepted.</param>
    public static async Task<SwitchConnection> OpenAsync(
        Socket socket, EndPoint? dial, SwitchHub hub, TimeProvider time, CancellationToken cancellationToken)
    {
        var (tls, timeout) = (hub.Tls, hub.HandshakeTimeout);
        using var late = new CancellationTokenSource(timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(late.Token, cancellationToken);
        try
        {
            socket.NoDelay = true;
            if (dial is not null)
            {
                await socket.ConnectAsync(dial, either.Token);
            }

            // Which name the certificate must bear is known only once the switch has said who it is.
            Stream plain = new NetworkStream(socket, ownsSocket: true);
            var secured = tls is null ? null : await OpenFlowTls.SecureAsync(plain, tls, dial is not null, _ => true, either.Token);
            var stream = new MessageStream(secured ?? plain);
            var features = await GreetAsync(stream, either.Token);
            return new(stream, features.DatapathId)
            {
                IsReadOnly = hub.IsReadOnly,
                Tables = features.Tables,
                CertifiedNames = secured is null ? [] : PeerNames.Of((X509Certificate2)secured.RemoteCertificate!),
            };
        }
        catch (OperationCanceledException) when (late.IsCancellationRequested)
        {
            throw new IOException($"There was no handshake within {timeout.TotalSeconds} s.");
        }
    }

    private static async Task<FeaturesReply> GreetAsync(MessageStream stream, CancellationToken cancellationToken)
    {
        await stream.WriteAsync(new Hello(), cancellationToken);
        if (await stream.ReadAsync(cancellationToken) is not Hello hello)
        {
            throw new IOException("The peer did not begin with a hello.");
        }

        if (!hello.OffersOpenFlow13)
        {
            var refusal = new ErrorMessage(ErrorCode.IncompatibleVersion, new("Only OpenFlow 1.3 is spoken here."u8)) { Xid = hello.Xid };
            await stream.WriteAsync(refusal, cancellationToken);
            throw new IOException("The switch does not offer OpenFlow 1.3.");
        }

        await stream.WriteAsync(new FeaturesRequest(), cancellationToken);
        while (await stream.ReadAsync(cancellationToken) is { } message)
        {
            switch (message)
            {
                case FeaturesReply features:
                    return features.AuxiliaryId == 0 ? features : throw new IOException("Auxiliary connections are not used.");
                case ErrorMessage error:
                    throw new IOException($"The switch refused the handshake: {error.Code}.");
                case EchoRequest echo:
                    await stream.WriteAsync(new EchoReply(echo.Data) { Xid = echo.Xid }, cancellationToken);
                    break;
            }
        }

        throw new IOException("The switch hung up during the handshake.");
    }
}
