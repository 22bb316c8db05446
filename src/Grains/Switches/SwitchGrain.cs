using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Switches;

[Reentrant]
internal sealed class SwitchGrain(SwitchHub hub, IntentCache intent, IOptions<ControlOptions> options, TimeProvider time)
    : Grain, ISwitchGrain, IDisposable
{
    private SwitchSession _session = null!;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _session = new SwitchSession(this.GetPrimaryKeyString(), hub, options.Value.SwitchTimeout, time);
        _session.Freed += () => GrainFactory.GetGrain<IControllerGrain>(0).RequestRound(RoundCause.Switch).Ignore();
        return Task.CompletedTask;
    }

    public async Task<SwitchReport> Survey(CommandStamp stamp)
    {
        // What it remembers of a switch that is out of reach is known nowhere else, so it stays from round to round.
        DelayDeactivation(options.Value.Period * 2);
        return await _session.SurveyAsync(stamp, await intent.NetworkOfAsync(stamp));
    }

    public async Task<SwitchAck> Apply(CommandStamp stamp, TableChange change) =>
        await _session.ApplyAsync(stamp, await intent.NetworkOfAsync(stamp), change);

    public async Task ConnectionChanged()
    {
        var name = this.GetPrimaryKeyString();
        if (intent.Current.Network is { } network && network.FindSwitch(name) is not null)
        {
            var downPorts = await _session.ReadDownPortsAsync(network);
            await GrainFactory.GetGrain<INetworkAgentGrain>(network.SiteOf(name).Name).SwitchChanged(name, downPorts, _session.IsMaster);
        }
    }

    public void Dispose() => _session?.Dispose();
}
