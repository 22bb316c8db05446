using Microsoft.Extensions.Logging;
using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.Drains;
using SwanOrleans.Grains.Controller.Links;
using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Grains.Intent;

namespace SwanOrleans.Grains.Controller;

/// <summary>What a controller keeps for one term of the lease.</summary>
internal sealed class Office
{
    private readonly IntentCache _intent;
    private readonly LinkWatch _links;
    private readonly DrainBoard _drains;

    public Office(RoundRunner rounds, Authority authority, IntentCache intent, ControlOptions options, TimeProvider time, ILogger logger)
    {
        (Authority, _intent) = (authority, intent);
        (_links, _drains) = (new(new FlapDamper(options, time), logger), new(logger));
        Loop = new(rounds, authority, () => intent.Current, _links, _drains, options, time, logger);
        rounds.Decided += (planned, view, traffic, round) =>
        {
            _drains.Post(planned, new DrainProgress(view, traffic, round));
            _links.Held.Planned(view, round.Plan, round.Closure);
        };
    }

    public Authority Authority { get; }

    public required BrokerRoster Roster { get; init; }

    public ControlLoop Loop { get; }

    public ImmutableArray<DrainStatus> Drains() => _drains.Read(_intent.Current);

    /// <summary>A wire that several drains cover is drained when one of them is.</summary>
    public ImmutableArray<WireStatus> Wires()
    {
        if (_intent.Current is not { Network: { } network } intent)
        {
            return [];
        }

        var drained = _drains.Read(intent)
            .SelectMany(drain => new Drain(drain.Kind, drain.Name).WiresIn(network), (drain, wire) => (wire.Name, drain.State))
            .ToLookup(wire => wire.Name, wire => wire.State);
        return [.. network.Wires.Select(_links.StatusOf)
            .Select(wire => drained.Contains(wire.Name) ? wire with { State = drained[wire.Name].Max() } : wire)];
    }
}
