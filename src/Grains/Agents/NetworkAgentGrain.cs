using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Agents;

/// <summary>Fans commands out to a site's switches, and tells the controller of whatever differs from its last survey.</summary>
[Reentrant]
internal sealed class NetworkAgentGrain(IntentCache intent) : Grain, INetworkAgentGrain
{
    private readonly Dictionary<string, ImmutableHashSet<uint>> _surveyedDownPorts = [];

    public async Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp)
    {
        var switches = (await intent.NetworkOfAsync(stamp)).FindSite(this.GetPrimaryKeyString())?.Switches ?? [];
        var reports = await Task.WhenAll(switches.Select(device => GrainFactory.GetGrain<ISwitchGrain>(device.Name).Survey(stamp)));
        foreach (var report in reports)
        {
            _surveyedDownPorts[report.Name] = report.DownPorts;
        }

        return [.. reports];
    }

    public Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change) =>
        GrainFactory.GetGrain<ISwitchGrain>(switchName).Apply(stamp, change);

    public Task SwitchChanged(string switchName, ImmutableHashSet<uint>? downPorts, bool isSameConnection)
    {
        var linksChanged = downPorts is not null && !downPorts.SetEquals(_surveyedDownPorts.GetValueOrDefault(switchName, []));
        return linksChanged || !isSameConnection
            ? GrainFactory.GetGrain<IControllerGrain>(0).RequestRound(linksChanged ? RoundCause.Link : RoundCause.Switch)
            : Task.CompletedTask;
    }
}
