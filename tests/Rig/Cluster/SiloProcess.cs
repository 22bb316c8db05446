using System.Net;
using SwanOrleans.Lab;

namespace SwanOrleans.Rig.Cluster;

/// <summary>One <c>swan serve</c>, through all its restarts. Its HTTP address stays, as that of a Kubernetes service would.</summary>
public sealed class SiloProcess : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly IPAddress _address;
    private readonly string[] _command;
    private readonly IReadOnlyDictionary<string, string> _settings;
    private Daemon? _daemon;
    private int _siloPort;
    private volatile bool _isMeantToRun;

    /// <param name="enter">What puts a command in the silo's network namespace.</param>
    internal SiloProcess(string name, IPAddress address, string[] enter, string folder, IReadOnlyDictionary<string, string> settings)
    {
        (Name, _address, _settings, LogPath) = (name, address, settings, Path.Combine(folder, $"{name}.log"));
        Url = new Uri($"http://{address}:{FreePorts.Next()}");
        _command = [.. enter, .. SwanProgram.Command, "serve", "--name", name, "--urls", $"{Url}", "--advertise", $"{address}"];
        TakeNewPorts();
    }

    public string Name { get; }

    public string LogPath { get; }

    public Uri Url { get; }

    public IPEndPoint OpenFlow { get; private set; } = null!;

    public IPEndPoint Gateway { get; private set; } = null!;

    /// <summary>The address at which other silos reach it.</summary>
    public IPEndPoint Peer => new(_address, _siloPort);

    /// <summary>False from when it is killed, stopped or frozen until it is started or resumed.</summary>
    public bool IsMeantToRun => _isMeantToRun;

    /// <summary>For its next start.</summary>
    public void TakeNewPorts() =>
        (_siloPort, Gateway, OpenFlow) = (FreePorts.Next(), new(_address, FreePorts.Next()), new(_address, FreePorts.Next()));

    /// <summary>Starts it if it is dead, and resumes it if it is frozen.</summary>
    public void Run()
    {
        lock (_gate)
        {
            _isMeantToRun = true;
            _daemon?.Resume();
            Revive();
        }
    }

    public void Freeze() => Halt().Freeze();

    public Task KillAsync() => Halt().KillAsync();

    /// <summary>Sends SIGTERM, and waits for the exit code.</summary>
    public Task<int> StopAsync() => Halt().StopAsync();

    public ValueTask DisposeAsync() => _daemon is null ? default : Halt().DisposeAsync();

    /// <summary>Starts it again if it has ended by itself, as a silo does that finds itself evicted.</summary>
    internal void Revive()
    {
        lock (_gate)
        {
            if (_isMeantToRun && _daemon?.Exited.IsCompleted != false)
            {
                string[] ports =
                    ["--silo-port", $"{_siloPort}", "--gateway-port", $"{Gateway.Port}", "--openflow-port", $"{OpenFlow.Port}"];
                _daemon = new Daemon([.. _command, .. ports], LogPath, _settings);
            }
        }
    }

    private Daemon Halt()
    {
        lock (_gate)
        {
            _isMeantToRun = false;
            return _daemon!;
        }
    }
}
