using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Shadow;

/// <summary>Stands in for a site's agent. It calls no switch: operations go to imagined tables, and only news of ports is real.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class ShadowAgentGrain(IntentCache intent, Silos silos) : Grain, INetworkAgentGrain
{
    private readonly Dictionary<string, ImaginedSwitch> _switches = [];

    public async Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp)
    {
        var network = await intent.NetworkOfAsync(stamp);
        var active = silos.Active.Select(silo => silo.Address).ToHashSet();
        return [.. (network.FindSite(SiloBound.Key(this).Name)?.Switches ?? []).Select(device => Named(device.Name).Read(network, active))];
    }

    public async Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change)
    {
        var network = await intent.NetworkOfAsync(stamp);
        return new SwitchAck(new(), null) { Table = Named(switchName).Apply(network, change) };
    }

    public Task SwitchChanged(string switchName, string silo, ImmutableHashSet<uint>? downPorts, bool isSameConnection) =>
        Named(switchName).Hear(silo, downPorts) is { } known
            ? GrainFactory.On<ISiloControllerGrain>(silos.Self.Address).SwitchHeard(switchName, known, needsSurvey: false)
            : Task.CompletedTask;

    private ImaginedSwitch Named(string name) => _switches.GetValueOrDefault(name) ?? (_switches[name] = new(name));
}
