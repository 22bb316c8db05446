namespace SwanOrleans.Lab;

/// <summary>A private Open vSwitch, which keeps its database, sockets and log in one folder and needs no kernel module.</summary>
public sealed class OpenVSwitch : IAsyncDisposable
{
    private readonly Stack<Daemon> _daemons = [];

    internal OpenVSwitch(string folder) => Folder = folder;

    /// <summary>What <c>OVS_RUNDIR</c> must be for its tools to find it.</summary>
    public string Folder { get; }

    /// <summary>Completes, with the last lines of the log, if a daemon ends.</summary>
    public Task<string> Failed { get; private set; } = new TaskCompletionSource<string>().Task;

    private string[] InFolder => ["env", $"OVS_RUNDIR={Folder}", $"OVS_DBDIR={Folder}", $"OVS_LOGDIR={Folder}"];

    internal Task<string> VsctlAsync(params string[] arguments) =>
        Programs.RunAsync([.. InFolder, "ovs-vsctl", "--timeout=60", "--retry", .. arguments]);

    public Task<string> OfctlAsync(params string[] arguments) =>
        Programs.RunAsync([.. InFolder, "ovs-ofctl", "--timeout=60", "--protocols=OpenFlow13", .. arguments]);

    public async ValueTask DisposeAsync()
    {
        while (_daemons.TryPop(out var daemon))
        {
            await daemon.DisposeAsync();
        }
    }

    internal async Task StartAsync(NetworkNamespace space)
    {
        var (log, socket) = (Path.Combine(Folder, "ovs.log"), Path.Combine(Folder, "db.sock"));
        await Programs.RunAsync([.. InFolder, "ovsdb-tool", "create"]);
        _daemons.Push(new Daemon([.. InFolder, .. space.Enter, "ovsdb-server", "-vsyslog:off", $"--remote=punix:{socket}"], log));

        // A client that finds no socket waits a second before it looks again.
        while (!Path.Exists(socket))
        {
            if (await Task.WhenAny(_daemons.Peek().Exited, Task.Delay(10)) is Task<int>)
            {
                throw new IOException($"ovsdb-server ended: {_daemons.Peek().LastLines}");
            }
        }

        await VsctlAsync("--no-wait", "init");

        // Its one thread forwards every packet, and drops some of any class when it has to wait for a processor.
        _daemons.Push(new Daemon([.. InFolder, .. space.Enter, "nice", "-n", "-15", "ovs-vswitchd", "-vsyslog:off", "--pidfile"], log));
        Failed = LastWordsAsync([.. _daemons]);
    }

    private static async Task<string> LastWordsAsync(Daemon[] daemons)
    {
        await Task.WhenAny(daemons.Select(daemon => daemon.Exited));
        return File.Exists(daemons[0].LogPath) ? daemons[0].LastLines : "";
    }
}
