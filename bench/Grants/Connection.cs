using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using SwanOrleans.Bench.Common;

namespace SwanOrleans.Bench.Grants;

/// <summary>Just enough of an HTTP/1.1 client, since a whole one would take more of the shared cores than the server does.</summary>
internal sealed class Connection : Socket
{
    private readonly byte[] _buffer = new byte[4096];
    private int _length;

    public Connection(IPEndPoint server)
        : base(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
    {
        NoDelay = true;
        Connect(server);
    }

    /// <summary>When the open request should have been sent, in seconds from the start.</summary>
    public double DueAt { get; private set; }

    public bool IsOk => Answer.StartsWith("HTTP/1.1 200"u8);

    public bool HasZeroRate => Answer.IndexOf("\"rateMbps\":0}"u8) >= 0;

    private ReadOnlySpan<byte> Answer => _buffer.AsSpan(0, _length);

    public void Ask(byte[] request, double dueAt)
    {
        (_length, DueAt) = (0, dueAt);
        Send(request);
    }

    /// <summary>Reads what has arrived. True once the answer is whole.</summary>
    public bool ReadAnswer()
    {
        var count = Receive(_buffer.AsSpan(_length));
        _length += count > 0 ? count : throw new BenchException("A silo closed a connection.");
        var (header, end) = (Answer.IndexOf("Content-Length: "u8), Answer.IndexOf("\r\n\r\n"u8));
        return end >= 0 && header >= 0 && Utf8Parser.TryParse(Answer[(header + "Content-Length: ".Length)..], out int body, out _)
            ? _length >= end + 4 + body
            : Answer.EndsWith("\r\n0\r\n\r\n"u8);
    }
}
