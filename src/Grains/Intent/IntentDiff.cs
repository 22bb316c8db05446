using SwanOrleans.Contracts;
using SwanOrleans.Model;
using Facts = (string Key, object? Value)[];

namespace SwanOrleans.Grains.Intent;

/// <summary>Finds how two intents differ. It finds nothing only if they say exactly the same.</summary>
internal static class IntentDiff
{
    public static ImmutableArray<Difference> Between(IntentDocument before, IntentDocument after) =>
    [
        .. before.NetworkFile == after.NetworkFile ? [] : Networks(before.ReadNetwork() ?? new([], []), after.ReadNetwork()!),
        .. Compare(IntentPart.Service, before.Services, after.Services, service => service.Name, Describe),
        .. Moves(Describe(before.Policy), Describe(after.Policy))
            .Select(move => new Difference(DifferenceKind.Changed, IntentPart.Policy, move.Key, move.Text)),
        .. Drains(before.Drains, after.Drains),
        .. Pauses(before.Pause, after.Pause),
    ];

    private static IEnumerable<Difference> Networks(Network before, Network after) =>
        Compare(IntentPart.Site, before.Sites, after.Sites, site => site.Name, Describe)
            .Concat(Compare(IntentPart.Switch, before.Switches, after.Switches, device => device.Name, Describe))
            .Concat(Compare(IntentPart.Link, CablesOf(before), CablesOf(after), cable => cable[0].Name, Describe))
            .Concat(Compare(IntentPart.RiskGroup, before.RiskGroups, after.RiskGroups, group => group.Name, Describe))
            .DefaultIfEmpty(new(DifferenceKind.Changed, IntentPart.Network, null, "its order, or the last digits of a latency"));

    private static IEnumerable<Difference> Drains(ImmutableArray<Drain> before, ImmutableArray<Drain> after)
    {
        var found = after.Except(before).Select(drain => Of(DifferenceKind.Added, drain, ""))
            .Concat(before.Except(after).Select(drain => Of(DifferenceKind.Removed, drain, "")));

        // The order counts, since an older drain goes first where two cannot both be done.
        var moved = after.Intersect(before).Zip(before.Intersect(after)).Where(pair => pair.First != pair.Second);
        return found.Concat(moved.Select(pair => Of(DifferenceKind.Changed, pair.First, "its place among the drains")));

        static Difference Of(DifferenceKind kind, Drain drain, string detail) =>
            new(kind, drain.Kind == DrainKind.Link ? IntentPart.LinkDrain : IntentPart.SwitchDrain, drain.Name, detail);
    }

    private static Difference[] Pauses(Pause? before, Pause? after) =>
        before == after ? []
        : after is null ? [new(DifferenceKind.Removed, IntentPart.Pause, null, "")]
        : [new(before is null ? DifferenceKind.Added : DifferenceKind.Changed, IntentPart.Pause, null, after.Reason ?? "")];

    private static IEnumerable<Difference> Compare<T>(
        IntentPart part, IEnumerable<T> before, IEnumerable<T> after, Func<T, string> nameOf, Func<T, Facts> describe)
    {
        var left = before.ToDictionary(nameOf);
        foreach (var item in after)
        {
            if (!left.Remove(nameOf(item), out var old))
            {
                var given = describe(item).Where(fact => fact.Value is not null).Select(fact => $"{fact.Key} {fact.Value}");
                yield return new(DifferenceKind.Added, part, nameOf(item), string.Join(", ", given));
            }
            else if (string.Join(", ", Moves(describe(old), describe(item)).Select(move => $"{move.Key} {move.Text}")) is [_, ..] moves)
            {
                yield return new(DifferenceKind.Changed, part, nameOf(item), moves);
            }
        }

        foreach (var name in before.Select(nameOf).Where(left.ContainsKey))
        {
            yield return new(DifferenceKind.Removed, part, name, "");
        }
    }

    private static IEnumerable<(string Key, string Text)> Moves(Facts before, Facts after) => before.Zip(after)
        .Where(pair => !Equals(pair.First.Value, pair.Second.Value))
        .Select(pair => (pair.First.Key, $"{pair.First.Value ?? "none"} to {pair.Second.Value ?? "none"}"));

    private static IEnumerable<Wire[]> CablesOf(Network network) =>
        Cables.Of(network).Firsts.Select(wire => Cables.Of(network).Both(wire.Name));

    private static string? List<T>(IEnumerable<T>? items) => items is null ? null : $"[{string.Join(", ", items)}]";

    private static Facts Describe(Site site) =>
    [
        ("latitude", site.Location?.Latitude),
        ("longitude", site.Location?.Longitude),
        ("prefixes", List(site.Prefixes)),
        ("switches", List(site.Switches.Select(device => device.Name))),
    ];

    private static Facts Describe(NetworkSwitch device) =>
    [
        ("datapathId", $"0x{device.DatapathId:x}"),
        ("hostPort", device.HostPort),
        ("rules", device.Rules),
        ("ranges", device.Ranges),
        ("address", device.Address),
    ];

    private static Facts Describe(Wire[] cable)
    {
        var (forth, back) = (cable[0], cable[^1]);
        return
        [
            ("capacity", $"{forth.CapacityMbps} Mbps"),
            ("latency", $"{forth.LatencyMs:G6} ms"),
            ("fromPort", forth.FromPort),
            ("toPort", forth.ToPort),
            ("oneWay", cable is [_] ? "true" : null),
            ("capacity back", back.CapacityMbps == forth.CapacityMbps ? null : $"{back.CapacityMbps} Mbps"),
            ("latency back", back.LatencyMs == forth.LatencyMs ? null : $"{back.LatencyMs:G6} ms"),
        ];
    }

    private static Facts Describe(RiskGroup group) => [("members", List(group.Members))];

    private static Facts Describe(Service service) =>
        [("class", service.Class.Name()), ("weight", service.Weight), ("prefixes", List<string>(service.Prefixes))];

    private static Facts Describe(Policy policy) =>
    [
        ("method", policy.Method),
        ("steps", policy.Steps),
        ("maxLoad", policy.MaxLoad),
        ("allocator", policy.Allocator),
        ("paths", policy.Paths),
        ("scratch", policy.Scratch),
        ("bursts", policy.Bursts),
        ("burstPenalty", policy.BurstPenalty),
    ];
}
