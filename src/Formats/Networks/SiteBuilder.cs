using System.Text.RegularExpressions;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Checks that sites and switches can be told apart, and fills in their defaults.</summary>
internal static partial class SiteBuilder
{
    public const int MostSites = 20_000;
    public const int LongestName = 128;

    private const int MostSwitches = 100_000;

    public static List<Site> Build(List<SiteDraft> sites, FaultList faults)
    {
        var switches = sites.SelectMany(site => site.Switches).ToList();
        if (sites.Count > MostSites || switches.Count > MostSwitches)
        {
            faults.Add(null, $"{sites.Count} sites with {switches.Count} switches; the limits are {MostSites} and {MostSwitches}");
            faults.ThrowIfAny();
        }

        CheckNames(sites, faults);
        CheckUnique(switches, device => device.DatapathId is { } id ? $"datapathId 0x{id:x}" : null, faults);
        CheckUnique(switches, device => device.Address is { } address ? $"address {Printable.Quote(address)}" : null, faults);

        var statedIds = switches.Select(device => device.DatapathId).OfType<ulong>().ToHashSet();
        var ids = new Queue<int>(Numbering.ByPosition(switches, device => device.DatapathId is null, n => statedIds.Contains((ulong)n)));
        var prefixes = SitePrefixes.Assign(sites, faults);
        List<Site> built = [.. sites.Select((site, i) =>
            new Site(site.Name, [.. site.Switches.Select(Complete)], prefixes[i]) { Location = site.Location })];
        SplitKeys.CheckPrefixes(sites, built, faults);
        return built;

        NetworkSwitch Complete(SwitchDraft device) => new(device.Name, device.DatapathId ?? (ulong)ids.Dequeue(), device.HostPort)
        {
            Rules = device.Rules,
            Address = device.Address,
            Ranges = device.Ranges,
        };
    }

    private static void CheckNames(List<SiteDraft> sites, FaultList faults)
    {
        var lines = new Dictionary<string, int>();
        foreach (var site in sites)
        {
            Claim(site.Name, site.Line);
            foreach (var device in site.Switches.Where(device => site.Switches.Count > 1 || device.Name != site.Name))
            {
                Claim(device.Name, device.Line);
            }
        }

        void Claim(string name, int line)
        {
            if (Objection(name) is { } objection)
            {
                faults.Add(line, $"the name {Printable.Quote(name)} {objection}");
            }
            else if (!lines.TryAdd(name, line))
            {
                faults.Add(line, $"the name {Printable.Quote(name)} is already used on line {lines[name]}; rename one of the two");
            }
        }
    }

    public static string? Objection(string name) => name switch
    {
        "" => "is empty; write one",
        { Length: > LongestName } => $"is longer than {LongestName} characters; shorten it",
        _ when name.Any(char.IsControl) => "has a control character; remove it",
        _ when name.Contains('>') => "has a '>', which separates the ends in the name of a link; remove it",
        _ when Ordinal().IsMatch(name) => "ends like the name of a parallel link; remove the '#'",
        _ => null,
    };

    private static void CheckUnique(List<SwitchDraft> switches, Func<SwitchDraft, string?> describe, FaultList faults)
    {
        var owners = new Dictionary<string, SwitchDraft>();
        foreach (var device in switches)
        {
            if (describe(device) is { } value && !owners.TryAdd(value, device))
            {
                faults.Add(device.Line, $"{value} already belongs to {Printable.Quote(owners[value].Name)}; give each switch its own");
            }
        }
    }

    /// <summary>The ending that numbers parallel links, which no name may have.</summary>
    [GeneratedRegex("#[0-9]+$")]
    public static partial Regex Ordinal();
}
