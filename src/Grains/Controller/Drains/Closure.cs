using SwanOrleans.Contracts;
using SwanOrleans.Grains.Controller.View;
using SwanOrleans.Model;
using SwanOrleans.Planning.Sites;

namespace SwanOrleans.Grains.Controller.Drains;

/// <summary>What a round's plan keeps off although it works. Unlike what has failed, it carries until the update has emptied it.</summary>
internal sealed record Closure
{
    public static Closure None { get; } = new();

    public ImmutableHashSet<string> Wires { get; init; } = [];

    /// <summary>Drained switches that their sites cannot do without. They carry only those sites' own traffic.</summary>
    public ImmutableHashSet<string> EndsOnly { get; init; } = [];

    /// <summary>Drained switches that carry only what routers still hand them, and whose siblings must have room for that.</summary>
    public ImmutableHashSet<string> Leaving { get; init; } = [];

    /// <summary>The drains that cannot be honoured, each with the reason.</summary>
    public ImmutableDictionary<Drain, string> Refused { get; init; } = ImmutableDictionary<Drain, string>.Empty;

    public bool IsEmpty => Wires.IsEmpty && EndsOnly.IsEmpty;

    public Closure Without(IEnumerable<Wire> wires) => this with { Wires = Wires.Union(wires.Select(wire => wire.Name)) };

    public Closure Refuse(Drain drain, string reason) => this with { Refused = Refused.SetItem(drain, reason) };

    /// <summary>What is left to plan on.</summary>
    /// <param name="network">The view's, or that with less room.</param>
    public SiteView Apply(NetworkView view, Network network) => IsEmpty && network == view.Network
        ? view.Sites
        : SiteView.Of(
            network.WithCapacities(wire => Wires.Contains(wire.Name) ? 0 : wire.CapacityMbps), view.Limits with { EndsOnly = EndsOnly });
}
