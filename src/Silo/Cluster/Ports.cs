using System.Net;
using System.Net.Sockets;

namespace SwanOrleans.Silo.Cluster;

/// <summary>TCP ports on loopback.</summary>
public static class Ports
{
    // Above the range from which Linux hands out ports, where another socket could get one between the probe and the binding.
    private const int First = 61_000;
    private const int Count = 4_500;

    private static int _last = Random.Shared.Next(Count);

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
    internal static int FindFree() => Enumerable.Range(0, Count).Select(_ => First + (Interlocked.Increment(ref _last) % Count))
        .Where(IsFree).Select(port => (int?)port).FirstOrDefault() ?? Probe(0);

    private static int Probe(int port)
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
        probe.Listen();
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }
}
