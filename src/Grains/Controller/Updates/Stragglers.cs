using SwanOrleans.Grains.Controller.Rounds;
using SwanOrleans.Model;
using SwanOrleans.Planning.Updates.Scheduling;

namespace SwanOrleans.Grains.Controller.Updates;

/// <summary>
/// The flows whose hosts do not keep to their first rates yet. The schedule counts them as if they did, so this holds back the operations
/// that their overhang would make unsafe, and no others.
/// </summary>
/// <param name="kept">For each of the update's first rates, when its hosts keep to it.</param>
internal sealed class Stragglers(RoundUpdate update, IReadOnlyDictionary<FlowKey, Task> kept)
{
    private readonly List<Overhang> _late = [.. update.Ends.Overhangs];
    private List<(Operation Operation, string[] Loaded)> _held = [];

    private Dictionary<FlowKey, double> RatesMbps =>
        field ??= update.Ends.From.Flows.ToDictionary(part => part.Flow.Key, part => part.RateMbps);

    private Dictionary<FlowKey, ImmutableArray<Tunnel>> FinalSplits =>
        field ??= update.Ends.To.Flows.ToDictionary(part => part.Flow.Key, part => part.Tunnels);

    /// <summary>Takes operations that the gate has passed, and gives those of them and of the earlier ones that may be sent now.</summary>
    public IReadOnlyList<Operation> Admit(IReadOnlyList<Operation> operations)
    {
        _late.RemoveAll(late => kept[late.Flow].IsCompletedSuccessfully);
        if (_late is [] && _held is [])
        {
            return operations;
        }

        _held.AddRange(operations.Select(operation => (operation, Note(operation))));
        var flows = _late.Select(late => late.Flow).ToHashSet();
        var loads = _late.SelectMany(late => late.LoadsMbps, (late, load) => (late.Flow.Class, Wire: load.Key, Mbps: load.Value))
            .ToLookup(load => load.Wire);
        var full = loads.Where(wire => !update.Gate.HasRoom(
                wire.Key, wire.Sum(load => load.Mbps), wire.Where(load => load.Class != TrafficClass.Background).Sum(load => load.Mbps)))
            .Select(wire => wire.Key).ToHashSet();

        var byWait = _held.ToLookup(held => held.Loaded.Any(full.Contains) || held.Operation switch
        {
            SetSplit split => flows.Contains(update.Ends.Parts.SiteKey(split.Flow)),
            SetRate rate => flows.Contains(update.Ends.Parts.SiteKey(rate.Flow)),

            // The schedule does not know the tunnels of a broken rule, and a straggler may still be sending on them.
            RemoveRule remove => remove.Route.Links.All(loads.Contains),
            _ => false,
        });
        _held = [.. byWait[true]];
        return [.. byWait[false].Select(held => held.Operation)];
    }

    /// <returns>The wires that it may add load to.</returns>
    private string[] Note(Operation operation)
    {
        ImmutableArray<Tunnel> tunnels = [];
        if (operation is SetSplit split)
        {
            var riders = _late.FindAll(late => late.Rides(split.Flow.Key));
            riders.ForEach(late => late.Follow(split.Tunnels));
            tunnels = riders is [] && split.Tunnels.All(tunnel => tunnel.RateMbps == 0) ? [] : split.Tunnels;
        }
        else if (operation is SetRate { Flow.Key: var part } rate)
        {
            // Every method raises a rate only on the final split.
            tunnels = rate.RateMbps > RatesMbps.GetValueOrDefault(part) ? FinalSplits.GetValueOrDefault(part, []) : [];
            RatesMbps[part] = rate.RateMbps;
        }

        return [.. tunnels.SelectMany(tunnel => tunnel.Route.Links)];
    }
}
