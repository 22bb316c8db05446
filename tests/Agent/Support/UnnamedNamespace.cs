using System.ComponentModel;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SwanOrleans.Lab;

namespace SwanOrleans.Agent.Tests.Support;

/// <summary>A network namespace with no name, held by a descriptor, so that it goes with this process however that ends.</summary>
internal sealed class UnnamedNamespace : IDisposable
{
    private const int NewNetwork = 0x40000000;

    private readonly SafeFileHandle _handle = OnOwnThread(() =>
        Unshare(NewNetwork) == 0 ? File.OpenHandle("/proc/thread-self/ns/net") : throw new Win32Exception());

    public string Path => $"/proc/{Environment.ProcessId}/fd/{_handle.DangerousGetHandle()}";

    /// <summary>What to put before a command so that it runs in here.</summary>
    public string[] Enter => ["nsenter", $"--net={Path}"];

    public Socket CreateSocket(SocketType type, uint user = 0) => OnOwnThread(() =>
    {
        Assert.Equal(0, SetNamespace((int)_handle.DangerousGetHandle(), NewNetwork));
        _ = SetFileSystemUser(user);
        return new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
    });

    /// <summary>Runs shell commands that must succeed, and gives their output.</summary>
    public Task<string> RunAsync(string script) => Programs.RunAsync([.. Enter, "sh", "-ec", script]);

    public void Dispose() => _handle.Dispose();

    /// <summary>A thread keeps the namespace and the user that it is given, so it cannot be one of the pool.</summary>
    private static T OnOwnThread<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        var thread = new Thread(() => task.RunSynchronously(TaskScheduler.Default));
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }

    [DllImport("libc", EntryPoint = "unshare", SetLastError = true)]
    private static extern int Unshare(int kind);

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(int descriptor, int kind);

    [DllImport("libc", EntryPoint = "setfsuid")]
    private static extern int SetFileSystemUser(uint user);
}
