using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Finds the site that a name means: the one spelled so, or else the only one that differs in case, spacing or encoding.</summary>
internal sealed class SiteFinder(Network network)
{
    private readonly Dictionary<string, string> _spellings = network.Sites.ToDictionary(site => site.Name, site => site.Name);
    private ILookup<string, string>? _folded;

    /// <summary>The network's own string for the name, so that a large file holds each name once.</summary>
    public string? Find(ReadOnlySpan<char> name)
    {
        if (_spellings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var site))
        {
            return site;
        }

        var text = FormulaGuard.Remove(name).ToString();
        site = network.FindSite(text)?.Name ?? (network.FindSwitch(text) is null && Alike(text) is [var only] ? only : null);
        return site is null ? null : _spellings[name.ToString()] = site;
    }

    public void Refuse(string name, int line, FaultList faults)
    {
        if (network.FindSwitch(name) is not null)
        {
            faults.Add(line, $"{Printable.Quote(name)} is a switch; write its site, {Printable.Quote(network.SiteOf(name).Name)}");
        }
        else if (Alike(name) is [var one, var other, ..])
        {
            faults.Add(line, $"{Printable.Quote(name)} could be {Printable.Quote(one)} or {Printable.Quote(other)}; write it exactly");
        }
        else
        {
            faults.AddUnknown(line, "site", name, network.Sites.Select(site => site.Name), "add it to the network, or remove the row");
        }
    }

    private static string Fold(string name) => LooseNames.Fold(Accents.Decompose(name));

    private string[] Alike(string name) =>
        [.. (_folded ??= network.Sites.ToLookup(site => Fold(site.Name), site => site.Name))[Fold(name)]];
}
