using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Grains.Events;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.Links;

/// <summary>
/// Turns what switches say of their ports into changes of links. One failure is told by both ends, by every silo and often twice, and
/// counts once.
/// </summary>
internal sealed class LinkWatch(FlapDamper damper, NetworkEvents events)
{
    private readonly Dictionary<string, SwitchPorts> _ports = [];
    private readonly Dictionary<string, bool> _isUp = [];
    private readonly HashSet<string> _heardInSurvey = [];

    /// <summary>By link, the end that has not told of its last failure. It may do so after the other has told of the repair.</summary>
    private readonly Dictionary<string, string> _lateEnd = [];

    private Network _network = new([], []);

    public HeldLinks Held { get; } = new();

    /// <summary>The held links, which a round treats as drained.</summary>
    public IEnumerable<Drain> Damped => damper.Held.Order(StringComparer.Ordinal).Select(link => new Drain(DrainKind.Link, link));

    /// <inheritdoc cref="FlapDamper.NextRelease"/>
    public TimeSpan? NextRelease => damper.NextRelease;

    private Cables Cables => Cables.Of(_network);

    /// <param name="downPorts">Null when the switch is out of reach.</param>
    public Urgency Hear(string switchName, ImmutableHashSet<uint>? downPorts)
    {
        if (_network.FindSwitch(switchName) is null)
        {
            return Urgency.None;
        }

        var before = PortsOf(switchName);
        _ports[switchName] = new(downPorts ?? before.Down, IsReachable: downPorts is not null);
        if (downPorts is not null)
        {
            _heardInSurvey.Add(switchName);
        }

        return Cables.Firsts.Where(wire => wire.From == switchName || wire.To == switchName).Select(Update)
            .Append(HostPortChange(switchName, before)).Max();
    }

    public void BeginSurvey(Network network)
    {
        _heardInSurvey.Clear();
        if (network != _network)
        {
            _network = network;
            _ports.Clear();
            _lateEnd.Clear();
            Held.Reset();
            _isUp.Keys.Where(IsGone).ToList().ForEach(link => _isUp.Remove(link));
            damper.Forget(IsGone);
        }

        damper.Release().ForEach(events.LinkReleased);

        bool IsGone(string link) => Cables.NameOf(link) != link;
    }

    /// <summary>Takes in what a survey found, except of the switches that spoke meanwhile: their word may be the later.</summary>
    /// <returns>How soon another round is needed, because the view is not what those switches said.</returns>
    public Urgency EndSurvey(NetworkView view)
    {
        foreach (var name in view.Reports.Keys.Except(_heardInSurvey))
        {
            _ports[name] = view.PortsOf(name);
        }

        foreach (var wire in Cables.Firsts)
        {
            Update(wire);
        }

        return Cables.Firsts.Where(wire => SwitchPorts.IsDown(wire, PortsOf) != SwitchPorts.IsDown(wire, view.PortsOf)).Select(UrgencyOf)
            .Concat(_heardInSurvey.Select(name => HostPortChange(name, view.PortsOf(name)))).DefaultIfEmpty().Max();
    }

    /// <summary>Its state, leaving drains aside.</summary>
    /// <param name="network">The one that it is of, which no survey may have seen yet.</param>
    public WireStatus StatusOf(Wire wire, Network network)
    {
        var link = Cables.NameOf(wire.Name) ?? wire.Name;
        var isUp = wire.CapacityMbps > 0 && _isUp.GetValueOrDefault(link, true);
        var state = !isUp ? WireState.Down : damper.IsHeld(link) ? WireState.Damped : WireState.Up;
        return new(wire.Name, wire.From, wire.To, state, isUp, damper.HoldLeft(link) is { } left ? Math.Max(0, left.TotalSeconds) : null)
        {
            Cable = Cables.Of(network).NameOf(wire.Name)!,
            FromSite = network.SiteOf(wire.From).Name,
            ToSite = network.SiteOf(wire.To).Name,
            CapacityMbps = wire.CapacityMbps,
        };
    }

    public bool IsReachable(string switchName) => PortsOf(switchName).IsReachable;

    private SwitchPorts PortsOf(string switchName) => _ports.GetValueOrDefault(switchName, SwitchPorts.Unknown);

    private bool SaysDown(Wire wire, string end) => PortsOf(end).Down.Contains(end == wire.From ? wire.FromPort : wire.ToPort);

    private Urgency Update(Wire wire)
    {
        var isUp = !SwitchPorts.IsDown(wire, PortsOf);
        var isEcho = _lateEnd.TryGetValue(wire.Name, out var late) && SaysDown(wire, late) && _lateEnd.Remove(wire.Name);
        var wasKnown = _isUp.TryGetValue(wire.Name, out var wasUp);
        if (wasKnown ? isUp == wasUp : !PortsOf(wire.From).IsReachable && !PortsOf(wire.To).IsReachable)
        {
            return Urgency.None;
        }

        _isUp[wire.Name] = isUp;
        var wasHeld = damper.IsHeld(wire.Name);
        if (!isUp && !wasHeld)
        {
            events.LinkDown(wire.Name);
        }

        if (!wasKnown)
        {
            return isUp ? Urgency.None : Urgency.Immediate;
        }

        if (!isUp)
        {
            damper.Failed(wire.Name, isEcho);
            if (!isEcho && Array.Find([wire.From, wire.To], end => !SaysDown(wire, end)) is { } silent)
            {
                _lateEnd[wire.Name] = silent;
            }
        }
        else if (damper.Returned(wire.Name) is { Ticks: > 0 } hold && !wasHeld)
        {
            events.LinkDamped(wire.Name, hold);
        }
        else if (!wasHeld)
        {
            events.LinkUp(wire.Name);
        }

        return UrgencyOf(wire);
    }

    private Urgency UrgencyOf(Wire wire) => damper.IsHeld(wire.Name) ? Held.UrgencyOf(wire) : Urgency.Immediate;

    /// <summary>A site's only switch keeps its tunnels without its host port, since there is nowhere else to put them.</summary>
    /// <remarks>A host port is not damped, so one that flaps must not interrupt every round.</remarks>
    private Urgency HostPortChange(string switchName, SwitchPorts other) =>
        _network.SiteOf(switchName).Switches.Length > 1 && _network.FindSwitch(switchName)!.HostPort is var port
        && other.Down.Contains(port) != PortsOf(switchName).Down.Contains(port)
            ? Urgency.Prompt
            : Urgency.None;
}
