using System.Net;
using System.Net.Sockets;

namespace SwanOrleans.Silo.Cluster;

/// <summary>TCP ports on loopback.</summary>
public static class Ports
{
    public static bool IsFree(int port)
    {
        try
        {
            return Probe(port) == port;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>Orleans must know its ports before it binds them, so it cannot be given port 0.</summary>
    internal static int FindFree() => Probe(0);

    private static int Probe(int port)
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
        probe.Listen();
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }
}
