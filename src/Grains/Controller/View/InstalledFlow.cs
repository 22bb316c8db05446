using SwanOrleans.Model;

namespace SwanOrleans.Grains.Controller.View;

/// <summary>An ingress rule, read back as tunnels.</summary>
/// <param name="Key">Its source is the switch.</param>
/// <param name="Shares">
/// The part of the flow on each whole tunnel. Where a change is in doubt, a tunnel has the larger of its parts.
/// </param>
/// <param name="IsWhole">False when some of its traffic would meet a missing rule, or one that cannot be read.</param>
internal sealed record InstalledFlow(FlowKey Key, ImmutableArray<(Route Route, double Share)> Shares, bool IsWhole)
{
    /// <summary>The same for its burst route, with each tunnel as far as it leads.</summary>
    public ImmutableArray<(Route Route, double Share)> BurstShares { get; init; } = [];
}

/// <summary>The rules for one flow between sites, at those of its <paramref name="Switches"/> ingress switches that have one.</summary>
internal sealed record IngressParts(ImmutableArray<InstalledFlow> Parts, int Switches)
{
    /// <summary>Whether all the flow's traffic gets through, whichever switch it enters.</summary>
    public bool AreWhole => Parts.Length == Switches && Parts.All(part => part.IsWhole);

    /// <summary>What enters each switch when the site sends at a given rate.</summary>
    public IEnumerable<PlannedFlow> At(double siteRateMbps)
    {
        var rateMbps = siteRateMbps / Switches;
        return Parts.Select(part => new PlannedFlow(
            new Flow(part.Key, rateMbps), rateMbps, [.. part.Shares.Select(tunnel => new Tunnel(tunnel.Route, rateMbps * tunnel.Share))]));
    }
}
