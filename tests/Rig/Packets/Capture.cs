using System.Net;
using System.Net.Sockets;
using SwanOrleans.Lab;

namespace SwanOrleans.Rig.Packets;

/// <summary>The OpenFlow that a lab's bridges send and receive, as Wireshark reads it.</summary>
public sealed class Capture : IAsyncDisposable
{
    public const string Writes = "openflow_v4.type == 14 || openflow_v4.type == 15 || openflow_v4.type == 29";

    private readonly NetworkLab _lab;
    private readonly string _path;
    private readonly Daemon _dumpcap;

    private Capture(NetworkLab lab, string path)
    {
        (_lab, _path) = (lab, path);
        File.Delete(path);
        _dumpcap = new Daemon([.. lab.Layout.Switches.Enter, "dumpcap", "-q", "-i", "lo", "-B", "64", "-w", path], $"{path}.log");
    }

    public static string? Absence => Programs.Find("tshark") is null ? "Needs tshark." : null;

    /// <summary>Returns when packets are being written down.</summary>
    public static async Task<Capture> StartAsync(NetworkLab lab, string path, CancellationToken cancellationToken)
    {
        var capture = new Capture(lab, path);
        await capture.FlushAsync(cancellationToken);
        return capture;
    }

    /// <summary>Ends the capture, and gives the values of one field in the packets that a display filter picks.</summary>
    public async Task<string[]> ReadAsync(string filter, string field, CancellationToken cancellationToken)
    {
        if (!_dumpcap.Exited.IsCompleted)
        {
            await FlushAsync(cancellationToken);
            await _dumpcap.StopAsync();
        }

        var values = await Programs.RunAsync(
            "tshark", "-n", "-r", _path, "-d", "tcp.port==6653-6753,openflow", "-Y", filter, "-T", "fields", "-e", field);
        return values.Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    public ValueTask DisposeAsync() => _dumpcap.DisposeAsync();

    /// <summary>Sends a mark across the same loopback until it shows in the file, as all that went before it then does.</summary>
    private async Task FlushAsync(CancellationToken cancellationToken)
    {
        var mark = Guid.NewGuid().ToByteArray();
        using var socket = _lab.Layout.Switches.OpenSocket(SocketType.Dgram);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        while (!File.Exists(_path) || (await File.ReadAllBytesAsync(_path, cancellationToken)).AsSpan().IndexOf(mark) < 0)
        {
            socket.SendTo(mark, socket.LocalEndPoint!);
            await Task.Delay(100, cancellationToken);
            if (_dumpcap.Exited.IsCompleted)
            {
                throw new IOException($"dumpcap has ended: {_dumpcap.LastLines}");
            }
        }
    }
}
