using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Emulation.Hosts;
using SwanOrleans.Formats;
using SwanOrleans.Grains.Controller;
using SwanOrleans.Model;
using SwanOrleans.Planning;
using SwanOrleans.Silo;

namespace SwanOrleans.Cli.Emulated;

/// <summary>The whole system in one process: a server, emulated switches that dial it, and emulated hosts that ask it.</summary>
internal sealed class EmulatedDeployment : IEmulation, IAsyncDisposable
{
    private readonly bool _isShadow;
    private DemandPlayer? _player;

    private EmulatedDeployment(bool isShadow) => _isShadow = isShadow;

    /// <summary>A round has finished. The moment of the series that it was for comes with it, if there is one.</summary>
    public event Action<RoundSummary, DateTimeOffset?>? RoundFinished;

    public SwanServer Server { get; private set; } = null!;

    public EmulatedNetwork Network { get; } = new(new Network([], []), new PlanningOptions().Scratch, TimeProvider.System);

    public ImmutableArray<string> CutWires => Network.CutWires();

    public IReadOnlyDictionary<string, double> Surges => _player?.Surges ?? [];

    /// <summary>Starts the server alone, so that the caller can see what it has stored before it decides what to run.</summary>
    public static async Task<EmulatedDeployment> StartAsync(
        ServerOptions options, ILoggerProvider logs, CancellationToken cancellationToken)
    {
        var deployment = new EmulatedDeployment(options.Control.IsShadow);
        deployment.Server = await SwanServer.StartAsync(
            options with { DialsSwitches = false },
            services => services.AddSingleton<IRoundWatcher>(new Relay(deployment)).AddSingleton<IEmulation>(deployment).AddSingleton(logs),
            cancellationToken);
        return deployment;
    }

    /// <summary>Services that the operator has already described are left as they are.</summary>
    public async Task RunAsync(Network network, DemandScript script, CancellationToken cancellationToken)
    {
        var intent = Server.Cluster.GetGrain<IIntentGrain>(0);
        await intent.SetServices(script.Services.RemoveAll(service => Server.Intent.Current.Services.ContainsKey(service.Name)));
        await intent.SetNetwork(NetworkFile.ToJson(network));

        _player = new DemandPlayer(
            script, Network, (service, host) => new OrleansGrantTransport(Server.Cluster, service, host), TimeProvider.System, _isShadow);
        Server.Intent.NetworkChanged += Become;
        Become(Server.Intent.Current.Network!);

        // The first round waits for the switches, so with them last it finds every host's demand in place.
        await _player.StartAsync().WaitAsync(cancellationToken);
        Network.Connect([Server.OpenFlowAddress]);
    }

    /// <summary>Has the hosts play the next interval.</summary>
    public void Advance() => _player?.Advance();

    public void SetCut(string wireName, bool isCut) => Network.SetLinkUp(wireName, !isCut);

    public void Surge(string service, double factor) => _player?.Surge(service, factor);

    public async ValueTask DisposeAsync()
    {
        RoundFinished = null;
        if (_player is not null)
        {
            await _player.DisposeAsync();
        }

        await Server.DisposeAsync();
        await Network.DisposeAsync();
    }

    private void Become(Network network)
    {
        Network.Rewire(network);
        _player?.Follow(network);
    }

    private sealed class Relay(EmulatedDeployment deployment) : IRoundWatcher
    {
        public void Believes(IReadOnlyDictionary<FlowKey, double> ratesMbps) => deployment.Network.Observer.Believe(ratesMbps);

        public void Holds(double scratch, double? maxLoad) => deployment.Network.Observer.Hold(scratch, maxLoad);

        public void RoundFinished(RoundSummary summary)
        {
            deployment.RoundFinished?.Invoke(summary, deployment._player?.Time);

            // A round that something else asked for is an extra one, within the same interval.
            if (summary.Cause == RoundCause.Period || summary.Number == 1)
            {
                deployment.Advance();
            }
        }
    }
}
