using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Agents;

/// <summary>Fans commands out to a site's switches, and tells the controller of whatever differs from its last survey.</summary>
[Reentrant]
internal sealed class NetworkAgentGrain(IntentCache intent) : Grain, INetworkAgentGrain
{
    private readonly PortWatch _ports = new();

    public async Task<ImmutableArray<SwitchReport>> Survey(CommandStamp stamp)
    {
        var switches = (await intent.NetworkOfAsync(stamp)).FindSite(this.GetPrimaryKeyString())?.Switches ?? [];
        return [.. await _ports.SurveyAsync(() =>
            Task.WhenAll(switches.Select(device => GrainFactory.GetGrain<ISwitchGrain>(device.Name).Survey(stamp))))];
    }

    public Task<SwitchAck> Apply(CommandStamp stamp, string switchName, TableChange change) =>
        GrainFactory.GetGrain<ISwitchGrain>(switchName).Apply(stamp, change);

    public Task SwitchChanged(string switchName, ImmutableHashSet<uint>? downPorts, bool isSameConnection) =>
        _ports.Hear(switchName, downPorts, isSameConnection) is { } cause
            ? GrainFactory.GetGrain<IControllerGrain>(0).RequestRound(cause)
            : Task.CompletedTask;
}
