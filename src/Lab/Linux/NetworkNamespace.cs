using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SwanOrleans.Lab;

/// <summary>A network namespace that <c>ip netns</c> knows by its name.</summary>
public sealed record NetworkNamespace(string Name)
{
    internal const string Folder = "/run/netns";

    private const int NewNet = 0x4000_0000;
    private const int Ipv4 = 2;
    private const int CloseOnExec = 0x8_0000;

    /// <summary>What to put before a command so that it runs here.</summary>
    public string[] Enter => ["ip", "netns", "exec", Name];

    /// <summary>An IPv4 socket that belongs here, whichever thread uses it.</summary>
    public Socket OpenSocket(SocketType type) => new(new SafeSocketHandle(
        Inside(() => Checked(Socket(Ipv4, (int)type | CloseOnExec, 0), "open a socket in")), ownsHandle: true));

    /// <summary>Runs commands of <c>ip</c> or <c>tc</c> here, all in one process.</summary>
    internal Task BatchAsync(string program, params IEnumerable<string> commands) =>
        Programs.FeedAsync(commands, program, "-netns", Name, "-batch", "-");

    /// <param name="path">Under <c>/proc/sys/net</c>. A kernel that lacks the setting lacks its feature too, so that is no error.</param>
    internal void Set(string path, int value) => Inside(() =>
    {
        if (Path.Combine("/proc/sys/net", path) is var setting && File.Exists(setting))
        {
            File.WriteAllText(setting, $"{value}");
        }

        return 0;
    });

    [DllImport("libc", EntryPoint = "setns", SetLastError = true)]
    private static extern int SetNamespace(SafeFileHandle file, int type);

    [DllImport("libc", EntryPoint = "socket", SetLastError = true)]
    private static extern int Socket(int family, int type, int protocol);

    private int Checked(int result, string purpose) =>
        result >= 0 ? result : throw new IOException($"Could not {purpose} {Name}: {Marshal.GetLastPInvokeErrorMessage()}.");

    /// <summary>The work must start no thread, as the runtime's sockets do: that thread would stay in this namespace.</summary>
    private int Inside(Func<int> work)
    {
        using var target = File.OpenHandle(Path.Combine(Folder, Name));
        using var home = File.OpenHandle("/proc/thread-self/ns/net");
        Checked(SetNamespace(target, NewNet), "enter");
        try
        {
            return work();
        }
        finally
        {
            Checked(SetNamespace(home, NewNet), "leave");
        }
    }
}
