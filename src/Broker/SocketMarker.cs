using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace SwanOrleans.Broker;

/// <summary>Keeps sockets marked with the latest DSCP, without keeping them alive.</summary>
internal sealed class SocketMarker(Action<Exception> failed)
{
    private readonly Lock _gate = new();
    private readonly ConditionalWeakTable<Socket, object?> _sockets = [];
    private int? _dscp;

    public void Add(Socket socket)
    {
        lock (_gate)
        {
            _sockets.AddOrUpdate(socket, null);
            Mark(socket);
        }
    }

    public void Follow(int dscp)
    {
        lock (_gate)
        {
            if (_dscp == dscp)
            {
                return;
            }

            _dscp = dscp;
            foreach (var (socket, _) in _sockets)
            {
                Mark(socket);
            }
        }
    }

    private void Mark(Socket socket)
    {
        if (_dscp is not { } dscp)
        {
            return;
        }

        try
        {
            var isV6 = socket.AddressFamily == AddressFamily.InterNetworkV6;
            if (isV6 && OperatingSystem.IsLinux())
            {
                // .NET has no name for IPV6_TCLASS.
                const int TrafficClass = 67;
                socket.SetRawSocketOption((int)SocketOptionLevel.IPv6, TrafficClass, BitConverter.GetBytes(dscp << 2));
            }

            if (socket.AddressFamily == AddressFamily.InterNetwork || (isV6 && socket.DualMode))
            {
                socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.TypeOfService, dscp << 2);
            }
        }
        catch (ObjectDisposedException)
        {
            _sockets.Remove(socket);
        }
        catch (SocketException failure)
        {
            failed(new IOException($"A socket could not be marked with DSCP {dscp}.", failure));
        }
    }
}
