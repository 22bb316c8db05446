using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Agents;

/// <summary>Fans commands out to a site's switches, and passes their news on to the controller.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class NetworkAgentGrain(IntentCache intent, Silos silos) : Grain, INetworkAgentGrain
{
    private readonly Dictionary<string, Mastership> _masters = [];

    public async Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp)
    {
        var switches = (await intent.NetworkOfAsync(stamp)).FindSite(SiloBound.Key(this).Name)?.Switches ?? [];
        return [.. await Task.WhenAll(switches.Select(device => MasterOf(device.Name).SurveyAsync(stamp)))];
    }

    public Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change) =>
        MasterOf(switchName).ApplyAsync(stamp, change);

    public Task SwitchChanged(string switchName, string silo, ImmutableHashSet<uint>? downPorts, bool isSameConnection)
    {
        // Any silo's word on ports is the switch's own, and may come before the master's. That another has lost the switch is no news.
        var master = MasterOf(switchName);
        var isMaster = master.Silo == silo;
        return isMaster || downPorts is not null
            ? GrainFactory.On<ISiloControllerGrain>(silos.Self.Address)
                .SwitchHeard(switchName, downPorts, needsSurvey: isMaster ? !isSameConnection : !master.WasReached)
            : Task.CompletedTask;
    }

    private Mastership MasterOf(string name) => _masters.GetValueOrDefault(name) ?? (_masters[name] = new Mastership(
        name, () => [silos.Self.Address, .. silos.Others.Select(silo => silo.Address)], silo => GrainFactory.On<ISwitchGrain>(silo, name)));
}
