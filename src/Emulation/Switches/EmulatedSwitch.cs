using System.Net;
using SwanOrleans.Model;
using SwanOrleans.OpenFlow;

namespace SwanOrleans.Emulation;

/// <summary>An OpenFlow 1.3 switch that dials its controllers over TCP. Its tables outlast its connections. Thread-safe.</summary>
public sealed class EmulatedSwitch
{
    private readonly Datapath _datapath;
    private readonly DataPlane _plane;
    private readonly Dialler _dialler;
    private IReadOnlyCollection<IPEndPoint> _controllers = [];
    private bool _staysAway;

    internal EmulatedSwitch(Datapath datapath, DataPlane plane, TimeProvider time)
    {
        (_datapath, _plane) = (datapath, plane);
        Agent = new SwitchAgent(datapath, plane, Faults);
        _dialler = new Dialler(stream => new ControlChannel(stream, Agent, Faults, time));
    }

    public SwitchFaults Faults { get; } = new();

    /// <summary>The certificate with which it dials from now on, or null for plain TCP.</summary>
    public TlsFolder? Tls
    {
        get => _dialler.Tls;
        set => _dialler.Tls = value;
    }

    /// <summary>What its meter features offer. A controller asks once a connection, so a change makes it hang up and dial again.</summary>
    public Metering Metering
    {
        get => Locked(() => _datapath.Metering);
        set
        {
            using var moment = _plane.Enter();
            if (value != _datapath.Metering)
            {
                _datapath.Metering = value;
                _ = _dialler.Keep([]);
                _ = Dial(_controllers);
            }
        }
    }

    /// <summary>How many flow-mods, group-mods and meter-mods have written or removed an entry.</summary>
    public long Operations => Locked(() => Agent.Writer.Operations);

    /// <summary>How many messages of each kind it has been sent, whatever came of them. Requests for an echo are not counted.</summary>
    public ImmutableDictionary<Type, long> Received => Locked(Agent.Received.ToImmutableDictionary);

    /// <summary>The rules plus the groups that it holds.</summary>
    public int Entries => Locked(() => _datapath.Entries);

    /// <summary>The connections that are open and past their hello.</summary>
    public int Connections => Locked(() => Agent.Connections);

    /// <summary>The generation id that its master gave, or null while it has no master.</summary>
    public ulong? MasterEpoch => Locked(() => Agent.MasterEpoch);

    internal SwitchAgent Agent { get; }

    /// <summary>Hangs up, and does not dial until <see cref="Reconnect"/>. No operation is applied once this has returned.</summary>
    public void Disconnect() => StayAway(true);

    public void Reconnect() => StayAway(false);

    /// <inheritdoc cref="Dialler.Keep"/>
    internal Task Dial(IReadOnlyCollection<IPEndPoint> controllers)
    {
        _controllers = controllers;
        return _dialler.Keep(_staysAway ? [] : controllers);
    }

    private void StayAway(bool away)
    {
        using var moment = _plane.Enter();
        _staysAway = away;
        _ = Dial(_controllers);
    }

    private T Locked<T>(Func<T> read)
    {
        using var moment = _plane.Enter();
        return read();
    }
}
