using System.Net;
using System.Net.Sockets;

namespace SwanOrleans.Broker;

/// <summary>Limits the bodies of requests to other sites, and marks their connections.</summary>
internal sealed class LimitingHandler : DelegatingHandler
{
    private readonly GrantLimiter _limiter;
    private readonly Func<HttpRequestMessage, string?> _destinationOf;

    public LimitingHandler(GrantLimiter limiter, Func<HttpRequestMessage, string?> destinationOf, SocketsHttpHandler inner)
        : base(inner)
    {
        (_limiter, _destinationOf) = (limiter, destinationOf);
        var connect = inner.ConnectCallback ?? ConnectAsync;
        inner.ConnectCallback = async (context, cancellationToken) =>
        {
            var isLimited = limiter.IsRemote(destinationOf(context.InitialRequestMessage));
            var stream = await connect(context, cancellationToken).ConfigureAwait(false);
            if (isLimited && stream is NetworkStream network)
            {
                limiter.Mark(network.Socket);
            }

            return stream;
        };
    }

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
        base.SendAsync(Limit(request), cancellationToken);

    protected override HttpResponseMessage Send(HttpRequestMessage request, CancellationToken cancellationToken) =>
        base.Send(Limit(request), cancellationToken);

    private static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(context.DnsEndPoint, cancellationToken).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private HttpRequestMessage Limit(HttpRequestMessage request)
    {
        // A request that an outer handler tries again comes with its body wrapped, and must not pay twice.
        var body = request.Content is LimitedContent wrapped ? wrapped.Body : request.Content;
        request.Content = body is not null && _destinationOf(request) is { } destination && _limiter.IsRemote(destination)
            ? new LimitedContent(body, _limiter, destination)
            : body;
        return request;
    }

    private sealed class LimitedContent : HttpContent
    {
        private readonly GrantLimiter _limiter;
        private readonly string _destination;

        public LimitedContent(HttpContent body, GrantLimiter limiter, string destination)
        {
            (Body, _limiter, _destination) = (body, limiter, destination);
            foreach (var (name, values) in body.Headers.NonValidated)
            {
                Headers.TryAddWithoutValidation(name, values);
            }
        }

        public HttpContent Body { get; }

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            using var limited = new LimitedStream(stream, _limiter, _destination, leaveOpen: true);
            using var abort = cancellationToken.Register(limited.Dispose);
            await Body.CopyToAsync(limited, context, cancellationToken).ConfigureAwait(false);
        }

        protected override void SerializeToStream(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            using var limited = new LimitedStream(stream, _limiter, _destination, leaveOpen: true);
            using var abort = cancellationToken.Register(limited.Dispose);
            Body.CopyTo(limited, context, cancellationToken);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = Body.Headers.ContentLength ?? 0;
            return Body.Headers.ContentLength is not null;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                Body.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
