using System.Net;
using System.Net.Sockets;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>Checks the keys and values of a native network file, each on its own. The builders check how they fit together.</summary>
internal sealed class NativeNetworkReader(FaultList faults)
{
    private const int MostSwitchesInASite = 64;

    // OpenFlow reserves the port numbers above OFPP_MAX.
    private static readonly ValueKind<ulong> Port = ValueKinds.Whole(1, 0xffffff00);
    private static readonly ValueKind<ulong> DatapathId = ValueKinds.Whole(0, ulong.MaxValue);
    private static readonly ValueKind<ulong> Rules = ValueKinds.Whole(1, int.MaxValue);
    private static readonly ValueKind<ulong> SwitchCount = ValueKinds.Whole(1, MostSwitchesInASite);
    private static readonly ValueKind<double> Latitude = ValueKinds.Number(-90, 90, "degrees from -90 to 90");
    private static readonly ValueKind<double> Longitude = ValueKinds.Number(-180, 180, "degrees from -180 to 180");
    private static readonly ValueKind<IPNetwork> Prefix = new(TryParsePrefix, "an IPv4 prefix with no host bits, such as 10.1.0.0/16");

    public NetworkDraft Read(Node root)
    {
        var fields = Fields.OfDocument(root, "a network", faults).Allow("format", "sites", "links", RiskGroups.Key).Require("sites");
        if (fields["sites"] is ListNode { Items: [] })
        {
            faults.Add(fields.LineOf("sites"), "sites is empty; list at least one");
        }

        return new NetworkDraft(
            [.. fields.Maps("sites", "a site").Select(ReadSite).OfType<SiteDraft>()],
            [.. fields.Maps("links", "a link").Select(ReadLink).OfType<LinkDraft>()])
        {
            RiskGroups =
                [.. fields.Maps(RiskGroups.Key, "a risk group").Select(group => RiskGroups.Read(group, faults)).OfType<RiskGroupDraft>()],
        };
    }

    // The framework also takes 10.1/16 and octal, and clears host bits. Only what it would print itself is unambiguous.
    private static bool TryParsePrefix(ReadOnlySpan<char> text, out IPNetwork prefix) =>
        IPNetwork.TryParse(text, out prefix)
        && prefix.BaseAddress.AddressFamily == AddressFamily.InterNetwork
        && text.SequenceEqual(prefix.ToString());

    private SiteDraft? ReadSite(Fields site)
    {
        site.Allow("name", "latitude", "longitude", "prefixes", "rules", "split", "ranges", "switches").Require("name");
        if (site["latitude"] is not null || site["longitude"] is not null)
        {
            site.Require("latitude", "longitude");
        }

        var name = site.Text("name")?.Trim();
        var location = (site.Get("latitude", Latitude), site.Get("longitude", Longitude)) is ({ } latitude, { } longitude)
            ? new Coordinates(latitude, longitude)
            : (Coordinates?)null;
        var (switches, prefixes) = (ReadSwitches(site, name ?? ""), ReadPrefixes(site));
        return name is null ? null : new SiteDraft(site.Line, name, switches, prefixes, location);
    }

    private List<IPNetwork> ReadPrefixes(Fields site)
    {
        var items = site["prefixes"] is ScalarNode single ? [single] : site.Items("prefixes");
        return [.. items.Select(ReadPrefix).OfType<IPNetwork>()];

        IPNetwork? ReadPrefix(Node item) =>
            Fields.TextOf(item, "a prefix", faults) is { } text ? Prefix.Read(text.Trim(), "a prefix", item.Line, faults) : null;
    }

    private List<SwitchDraft> ReadSwitches(Fields site, string name)
    {
        var usual = new SwitchDraft(site.Line, name)
        {
            Rules = (int?)site.Get("rules", Rules),
            Ranges = SplitKeys.Read(site, null, faults),
        };
        List<SwitchDraft> switches;
        if (site["switches"] is ScalarNode)
        {
            var count = (int)(site.Get("switches", SwitchCount) ?? 0);
            switches = [.. Enumerable.Range(1, count).Select(n => usual with { Name = $"{name}-{n}" })];
        }
        else
        {
            if (site["switches"] is ListNode { Items.Length: 0 or > MostSwitchesInASite } list)
            {
                faults.Add(list.Line, $"switches lists {list.Items.Length}; list from 1 to {MostSwitchesInASite}");
            }

            switches = [.. site.Maps("switches", "a switch").Select(device => ReadSwitch(device, usual)).OfType<SwitchDraft>()];
        }

        return switches is [] ? [usual] : switches;
    }

    private SwitchDraft? ReadSwitch(Fields device, SwitchDraft usual)
    {
        device.Allow("name", "datapathId", "hostPort", "rules", "split", "ranges", "address").Require("name");
        var name = device.Text("name")?.Trim();
        var draft = new SwitchDraft(device.Line, name ?? "")
        {
            DatapathId = ReadDatapathId(device),
            HostPort = (uint?)device.Get("hostPort", Port) ?? 1,
            Rules = (int?)device.Get("rules", Rules) ?? usual.Rules,
            Ranges = SplitKeys.Read(device, usual.Ranges, faults),
            Address = ReadAddress(device),
        };
        return name is null ? null : draft;
    }

    private ulong? ReadDatapathId(Fields device)
    {
        // Switches print their ids in hexadecimal with leading zeros, so 0000000000000021 may well mean 33.
        if (device["datapathId"] is ScalarNode { Text: ['0', >= '0' and <= '9', ..] text } node)
        {
            faults.Add(node.Line, $"datapathId {Printable.Quote(text)} may be hexadecimal; begin it with 0x, or drop the leading zeros");
            return null;
        }

        return device.Get("datapathId", DatapathId);
    }

    private string? ReadAddress(Fields device)
    {
        var address = device.Text("address")?.Trim();
        if (address is null)
        {
            return null;
        }

        var colon = address.LastIndexOf(':');
        var valid = address.StartsWith("tcp:", StringComparison.Ordinal)
            && colon > "tcp:".Length
            && address["tcp:".Length..colon] is var host
            && Uri.CheckHostName(host) is not UriHostNameType.Unknown and var kind
            && (kind != UriHostNameType.IPv6 || host is ['[', .., ']'])
            && !address.AsSpan(colon + 1).ContainsAnyExceptInRange('0', '9')
            && ushort.TryParse(address.AsSpan(colon + 1), out var port)
            && port > 0;
        if (!valid)
        {
            faults.Add(device.LineOf("address"), $"address is {Printable.Quote(address)}; write tcp:HOST:PORT, such as tcp:192.0.2.1:6653");
        }

        return address;
    }

    private static LinkDraft? ReadLink(Fields link)
    {
        link.Allow("from", "to", "capacity", "latency", "fromPort", "toPort", "oneWay").Require("from", "to", "capacity");
        var (from, to) = (link.Text("from")?.Trim(), link.Text("to")?.Trim());
        var draft = new LinkDraft(link.Line, from ?? "", to ?? "", link.Get("capacity", ValueKinds.Rate) ?? 0)
        {
            LatencyMs = link.Get("latency", ValueKinds.Latency),
            FromPort = (uint?)link.Get("fromPort", Port),
            ToPort = (uint?)link.Get("toPort", Port),
            OneWay = link.Get("oneWay", ValueKinds.Flag) ?? false,
        };
        return from is null || to is null ? null : draft;
    }
}
