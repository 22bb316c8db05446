namespace SwanOrleans.Formats;

/// <summary>Prepares the links of a format that knows no ports, and whose sites have one switch each.</summary>
internal static class PortlessLinks
{
    public static List<LinkDraft> WithoutLoops(List<LinkDraft> links, Action<int?, string> warn)
    {
        if (links.FindAll(link => link.From == link.To) is [var first, ..] loops)
        {
            var count = Findings.Count(loops.Count, "link");
            warn(first.Line, $"left out {count} from a site to itself, the first at {Printable.Quote(first.From)}");
        }

        return links.FindAll(link => link.From != link.To);
    }

    /// <summary>
    /// Puts the n-th one-way link from a to b on the same ports as the n-th from b to a. They are then the two directions of one cable:
    /// they fail together, and a switch can send back the way that it receives.
    /// </summary>
    public static List<LinkDraft> PairDirections(List<LinkDraft> links)
    {
        var cables = new List<List<LinkDraft>>();
        var unpaired = new Dictionary<(string From, string To), Queue<List<LinkDraft>>>();
        var lastPorts = new Dictionary<string, uint>();
        foreach (var link in links)
        {
            if (link.OneWay && unpaired.GetValueOrDefault((link.To, link.From)) is { Count: > 0 } opposites)
            {
                var cable = opposites.Dequeue();
                cable.Add(link with { FromPort = cable[0].ToPort, ToPort = cable[0].FromPort });
                continue;
            }

            cables.Add([link with { FromPort = NextPort(link.From), ToPort = NextPort(link.To) }]);
            if (link.OneWay)
            {
                unpaired.TryAdd((link.From, link.To), []);
                unpaired[(link.From, link.To)].Enqueue(cables[^1]);
            }
        }

        return [.. cables.SelectMany(cable => cable)];

        uint NextPort(string site) => lastPorts[site] = lastPorts.GetValueOrDefault(site, 1u) + 1;
    }
}
