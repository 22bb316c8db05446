using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Rates;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller.Tenure;

/// <summary>What a controller keeps for one term of the lease.</summary>
internal sealed class Office(
    Authority authority, BrokerRoster roster, ControlLoop loop, IntentCache intent, LinkWatch links, DrainBoard drains, Action close)
    : IDisposable
{
    public Authority Authority => authority;

    public BrokerRoster Roster => roster;

    public ControlLoop Loop => loop;

    public void Dispose() => close();

    public ImmutableArray<DrainStatus> Drains() => drains.Read(intent.Current);

    /// <summary>For each switch, whether it was in reach when last heard of.</summary>
    public IEnumerable<bool> Reach() => intent.Current.Network?.Switches.Select(device => links.IsReachable(device.Name)) ?? [];

    /// <summary>A wire that several drains cover is drained when one of them is.</summary>
    public ImmutableArray<WireStatus> Wires()
    {
        if (intent.Current is not { Network: { } network } current)
        {
            return [];
        }

        var drained = drains.Read(current)
            .SelectMany(drain => new Drain(drain.Kind, drain.Name).WiresIn(network), (drain, wire) => (wire.Name, drain.State))
            .ToLookup(wire => wire.Name, wire => wire.State);
        return [.. network.Wires.Select(wire => links.StatusOf(wire, network))
            .Select(wire => drained.Contains(wire.Name) ? wire with { State = drained[wire.Name].Max() } : wire)];
    }
}
