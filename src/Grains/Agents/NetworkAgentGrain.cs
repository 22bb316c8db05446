using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Agents;

/// <summary>Fans commands out to a site's switches, and tells the controller of whatever differs from its last survey.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class NetworkAgentGrain(IntentCache intent, Silos silos) : Grain, INetworkAgentGrain
{
    private readonly PortWatch _ports = new();
    private readonly Dictionary<string, Mastership> _masters = [];

    public async Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp)
    {
        var switches = (await intent.NetworkOfAsync(stamp)).FindSite(SiloBound.Key(this).Name)?.Switches ?? [];
        return [.. await _ports.SurveyAsync(() => Task.WhenAll(switches.Select(device => MasterOf(device.Name).SurveyAsync(stamp))))];
    }

    public Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change) =>
        MasterOf(switchName).ApplyAsync(stamp, change);

    public Task SwitchChanged(string switchName, string silo, ImmutableHashSet<uint>? downPorts, bool isSameConnection)
    {
        // Another silo's news matters only if it offers a way to a switch that the master cannot reach.
        var master = MasterOf(switchName);
        var cause = master.Silo == silo ? _ports.Hear(switchName, downPorts, isSameConnection)
            : downPorts is not null && !master.WasReached ? RoundCause.Switch
            : null;
        return cause is null ? Task.CompletedTask : GrainFactory.On<ISiloControllerGrain>(silos.Self.Address).RequestRound(cause.Value);
    }

    private Mastership MasterOf(string name) => _masters.GetValueOrDefault(name) ?? (_masters[name] = new Mastership(
        name, () => [silos.Self.Address, .. silos.Others.Select(silo => silo.Address)], silo => GrainFactory.On<ISwitchGrain>(silo, name)));
}
