using Microsoft.Extensions.Options;
using Orleans.Concurrency;
using Orleans.GrainDirectory;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Cluster;
using SwanOrleans.Grains.Events;
using SwanOrleans.Grains.Fencing;
using SwanOrleans.Grains.Intent;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Grains.Switches;

/// <summary>It lives as long as its silo, so it forgets neither its stamp nor a change in doubt while it can still write.</summary>
[Reentrant, KeepAlive, SiloBound, GrainDirectory(SiloBound.Directory)]
internal sealed class SwitchGrain(
    SwitchHub hub,
    IntentCache intent,
    Lease lease,
    SiloFence fence,
    IOptions<ControlOptions> options,
    NetworkEvents events,
    TimeProvider time)
    : Grain, ISwitchGrain, IDisposable
{
    private SwitchAccess _access = null!;
    private SwitchSession _session = null!;
    private string? _controllerSilo;
    private string[] _wiringFaults = [];
    private bool _isTampered;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var name = SiloBound.Key(this).Name;
        _access = new SwitchAccess(name, hub, options.Value.SwitchTimeout, time);
        _session = new SwitchSession(name, _access, fence, options.Value, time);
        _session.Freed += RequestRound;

        // Switches take their turns through the period, so that a silo does not read all tables at once.
        var period = options.Value.AuditPeriod;
        var offset = period * ((this.GetGrainId().GetUniformHashCode() % 100) + 1) / 100;
        this.RegisterGrainTimer(AuditAsync, new GrainTimerCreationOptions(offset, period) { Interleave = true });
        return Task.CompletedTask;
    }

    public Task<bool> IsConnected(string asker)
    {
        _controllerSilo = asker;
        return Task.FromResult(intent.Current.Network is { } network && _access.ConnectionIn(network) is not null);
    }

    public async Task<SwitchReport> Survey(CommandStamp stamp) => await _session.SurveyAsync(stamp, await intent.NetworkOfAsync(stamp));

    public async Task<SwitchAck> Apply(CommandStamp stamp, TableChange change) =>
        await _session.ApplyAsync(stamp, await intent.NetworkOfAsync(stamp), change);

    public Task<SwitchState?> Inspect() => _access.TryAsync(_access.DriverFor(intent.Current.Network), SwitchInspection.ReadAsync);

    public Task<string[]?> WiringFaults() => Task.FromResult(_access.DriverFor(intent.Current.Network)?.Wiring.Faults.ToArray());

    public async Task ConnectionChanged()
    {
        var (silo, name) = SiloBound.Key(this);
        if (intent.Current.Network is { } network && network.FindSwitch(name) is not null)
        {
            var downPorts = await _session.ReadDownPortsAsync(network);

            // This silo may not have seen a takeover yet, and the last to ask may have been a deposed controller.
            foreach (var controller in new[] { _controllerSilo, lease.Record.Holder?.Address }.OfType<string>().Distinct())
            {
                GrainFactory.On<INetworkAgentGrain>(controller, network.SiteOf(name).Name)
                    .SwitchChanged(name, silo, downPorts, _session.IsMaster).Ignore();
            }
        }
    }

    public void Dispose() => _session?.Dispose();

    private async Task AuditAsync()
    {
        if (hub.IsReadOnly)
        {
            // Open vSwitch tells a controller that dialled it of no port until its configuration has been set, which is a write.
            await ConnectionChanged();
            return;
        }

        TellNewFaults(await WiringFaults() ?? []);
        await _session.ProbeAsync(lease.Record.Epoch);
        (var wasTampered, _isTampered) = (_isTampered, await _session.IsTamperedWithAsync(lease.Record.Epoch));
        if (_isTampered && !wasTampered)
        {
            events.SwitchTampered(SiloBound.Key(this).Name);
        }

        if (_isTampered)
        {
            RequestRound();
        }
    }

    private void RequestRound() => GrainFactory.GetGrain<IControllerGrain>(0).RequestRound(RoundCause.Switch).Ignore();

    private void TellNewFaults(string[] faults)
    {
        foreach (var fault in faults.Except(_wiringFaults))
        {
            events.SwitchMiswired(SiloBound.Key(this).Name, fault);
        }

        _wiringFaults = faults;
    }
}
