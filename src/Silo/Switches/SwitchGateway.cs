using System.Net;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Switches;

/// <summary>Admits the switches that the network names, and passes what they say unasked to their grains.</summary>
internal sealed partial class SwitchGateway(
    SwitchHub hub, IntentCache intent, IGrainFactory grains, Silos silos, ServerOptions options, ILogger<SwitchGateway> logger)
    : IHostedLifecycleService
{
    private readonly Lock _gate = new();
    private volatile Dictionary<ulong, string> _names = [];

    public IPEndPoint Address { get; private set; } = new(options.Listen, options.OpenFlowPort ?? 0);

    public static SwitchHub CreateHub(ServerOptions options, TimeProvider time) => new(time)
    {
        Tls = options.Security.OpenFlowTls,
        DialsPlainBeyondLoopback = options.Security.Allowed.HasFlag(Insecure.PlainOpenFlow),
        IsReadOnly = options.Control.IsShadow,
    };

    public Task StartAsync(CancellationToken cancellationToken)
    {
        intent.NetworkChanged += _ => ExpectCurrent();
        hub.Changed += Relay;
        hub.Dropped += LogDropped;
        ExpectCurrent();
        Address = hub.Listen(Address);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        hub.Changed -= Relay;
        hub.Dropped -= LogDropped;
        return Task.CompletedTask;
    }

    /// <summary>A relay that is under way needs the silo's services, so it must end before they are disposed of.</summary>
    public Task StoppedAsync(CancellationToken cancellationToken) => hub.DisposeAsync().AsTask();

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void ExpectCurrent()
    {
        lock (_gate)
        {
            if (intent.Current.Network is { } network)
            {
                Expect(network);
            }
        }
    }

    private void Expect(Network network)
    {
        _names = network.Switches.ToDictionary(device => device.DatapathId, device => device.Name);
        hub.Expect(network.Switches.Select(device => options.DialsSwitches ? device : device with { Address = null }));
    }

    private void Relay(ulong datapathId)
    {
        if (_names.TryGetValue(datapathId, out var name))
        {
            grains.On<ISwitchGrain>(silos.Self.Address, name).ConnectionChanged().Ignore();
        }
    }

    [LoggerMessage(200, LogLevel.Information, "An OpenFlow connection ended. {Reason}")]
    private partial void LogDropped(string reason);
}
