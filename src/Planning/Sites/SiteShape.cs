using SwanOrleans.Model;

namespace SwanOrleans.Planning.Sites;

/// <summary>What is left of a site after failures, and whether it can still be planned as one node (SWAN 4.2 and 4.4).</summary>
/// <param name="InService">The switches that exchange traffic with other sites. A site that is cut off keeps them all.</param>
/// <param name="Ingress">Those of them that the site's routers send to.</param>
/// <param name="Egress">Those of them that can hand traffic to the site's hosts.</param>
/// <param name="Expanded">True when its switches are not wired alike, so that each must be a node of its own.</param>
internal sealed record SiteShape(
    string Name, ImmutableArray<string> InService, ImmutableArray<string> Ingress, ImmutableArray<string> Egress, bool Expanded)
{
    /// <param name="live">The wires of positive capacity that touch the site.</param>
    public static SiteShape Of(Site site, IReadOnlyCollection<NumberedWire> live, SwitchLimits limits)
    {
        ImmutableArray<string> all = [.. site.Switches.Select(device => device.Name)];
        var leaving = live.Where(wire => !all.Contains(wire.To)).ToLookup(wire => wire.From);
        var arriving = live.Where(wire => !all.Contains(wire.From)).ToLookup(wire => wire.To);

        var senders = all.Where(leaving.Contains).ToHashSet();
        while (live.FirstOrDefault(wire => senders.Contains(wire.To) && all.Contains(wire.From) && !senders.Contains(wire.From)) is { } way)
        {
            senders.Add(way.From);
        }

        var inService = Those(all, name => senders.Contains(name) || arriving.Contains(name));
        var first = Wiring(inService[0]).ToHashSet();
        var alike = inService.Skip(1).All(name => first.SetEquals(Wiring(name)));
        var egress = Those(inService, name => !limits.Detached.Contains(name));
        alike &= egress.Length == inService.Length && inService.DistinctBy(limits.EndsOnly.Contains).Count() == 1;
        return new(site.Name, inService, Those(egress, senders.Contains), egress, Expanded: !alike);

        // When the switches of each of two sites are wired alike, the wires between the sites are complete meshes of equal capacity.
        IEnumerable<(bool Leaves, string Neighbour, int Ordinal, double CapacityMbps)> Wiring(string name) =>
            leaving[name].Select(wire => (true, wire.To, wire.Ordinal, wire.Wire.CapacityMbps))
                .Concat(arriving[name].Select(wire => (false, wire.From, wire.Ordinal, wire.Wire.CapacityMbps)));
    }

    private static ImmutableArray<string> Those(ImmutableArray<string> switches, Func<string, bool> wanted) =>
        switches.Any(wanted) ? [.. switches.Where(wanted)] : switches;
}
