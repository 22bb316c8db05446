using System.Net.Sockets;

namespace SwanOrleans.Cli.Agent;

internal static class Systemd
{
    /// <summary>Lets the units that are ordered after this one start. Outside a unit of <c>Type=notify</c> it does nothing.</summary>
    public static void NotifyReady()
    {
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is [var first and ('/' or '@'), .. var rest])
        {
            using var socket = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
            socket.SendTo("READY=1"u8, new UnixDomainSocketEndPoint((first == '@' ? '\0' : first) + rest));
        }
    }
}
