using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Intent;

/// <summary>What a drain may name, and what it covers.</summary>
public static class DrainRules
{
    /// <summary>The wires that a drain covers, in both directions.</summary>
    public static IEnumerable<Wire> WiresIn(this Drain drain, Network network) => drain.Kind == DrainKind.Link
        ? Cables.Of(network).Both(drain.Name)
        : network.Wires.Where(wire => wire.From == drain.Name || wire.To == drain.Name);

    /// <summary>The one of <paramref name="drains"/> that is for the same link or switch, if any.</summary>
    /// <exception cref="RefusedException">The network has no such link or switch.</exception>
    public static Drain? Find(ImmutableArray<Drain> drains, Drain wanted, Network? network) =>
        network is not null && Target(wanted, network) is { } target
            ? drains.FirstOrDefault(drain => Target(drain, network) == target)
            : throw new RefusedException(Refusal.NotFound, Faults(wanted, network));

    public static ImmutableArray<string> Faults(Drain drain, Network? network) =>
        network is null ? ["No network has been given yet, so there is nothing to drain."]
        : Target(drain, network) is null ? [Unknown(drain, network)]
        : [];

    /// <summary>The drains that still mean something in a new network. Two one-way links may have become one.</summary>
    public static ImmutableArray<Drain> KeptIn(ImmutableArray<Drain> drains, Network network) =>
        [.. drains.Where(drain => Target(drain, network) is not null).DistinctBy(drain => Target(drain, network))];

    /// <summary>A warning for each drain that <see cref="KeptIn"/> leaves out.</summary>
    public static IEnumerable<string> Lost(ImmutableArray<Drain> drains, Network? network) =>
        drains.Except(network is null ? [] : KeptIn(drains, network)).Select(drain =>
            $"The drain of {drain.Noun()} {Printable.Quote(drain.Name)} has ended, since this network has no such {drain.Noun()}.");

    public static string Noun(this Drain drain) => drain.Kind == DrainKind.Link ? "link" : "switch";

    private static Drain? Target(Drain drain, Network network) => drain.Kind == DrainKind.Link
        ? Cables.Of(network).NameOf(drain.Name) is { } cable ? drain with { Name = cable } : null
        : network.FindSwitch(drain.Name) is null ? null : drain;

    private static string Unknown(Drain drain, Network network) => drain.Kind == DrainKind.Link
        ? Spelling.Unknown("link", drain.Name, network.Wires.Select(wire => wire.Name), "name its two switches, as in /api/v1/links")
        : network.FindSite(drain.Name) is { } site
        ? $"{Printable.Quote(site.Name)} is a site; name one of its switches: {string.Join(", ", site.Switches.Select(one => one.Name))}"
        : Spelling.Unknown("switch", drain.Name, network.Switches.Select(device => device.Name), "name one from /api/v1/network");
}
