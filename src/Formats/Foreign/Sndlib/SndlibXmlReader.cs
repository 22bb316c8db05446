using System.Xml.Linq;

namespace SwanOrleans.Formats;

/// <summary>SNDlib's XML, of a network or of one matrix of a series.</summary>
internal static class SndlibXmlReader
{
    public static ForeignFile Read(XElement root, Findings findings)
    {
        if (root.Child("networkStructure") is null && root.Child("demands") is null)
        {
            throw findings.Fatal(root.Line(), "this network has neither networkStructure nor demands; give GraphML or SNDlib's XML");
        }

        var content = new SndlibContent(findings);
        foreach (var entry in root.Children("meta").SelectMany(meta => meta.Elements()))
        {
            content.AddMeta(entry.Name.LocalName, Value(entry)!);
        }

        foreach (var nodes in root.All("nodes"))
        {
            var arePixels = "pixel".Equals(nodes.Get("coordinatesType"), StringComparison.OrdinalIgnoreCase);
            foreach (var node in nodes.Children("node"))
            {
                var place = arePixels ? null : node.Child("coordinates");
                var id = node.Get("id")?.Trim() ?? throw findings.Fatal(node.Line(), "a node has no id; add one");
                content.AddNode(node.Line(), id, Value(place?.Child("x")), Value(place?.Child("y")));
            }
        }

        foreach (var link in root.All("links").SelectMany(links => links.Children("link")))
        {
            var installed = Value(link.Child("preInstalledModule")?.Child("capacity"));
            var modules = link.All("addModule").Select(module => Value(module.Child("capacity")));
            content.AddLink(link.Line(), Required(link, "source").Text!, Required(link, "target").Text!, installed, modules);
        }

        foreach (var demand in root.All("demands").SelectMany(demands => demands.Children("demand")))
        {
            var (source, target) = (Required(demand, "source").Text!, Required(demand, "target").Text!);
            content.AddDemand(demand.Line(), source, target, Required(demand, "demandValue"));
            content.RestrictsPaths |= demand.All("admissiblePath").Any()
                || Units.TryParseNumber(demand.Child("maxPathLength")?.Value, out _);
        }

        return content.Finish();

        ScalarNode Required(XElement owner, string name) =>
            Value(owner.Child(name)) ?? throw findings.Fatal(owner.Line(), $"a {owner.Name.LocalName} has no <{name}>; add it");
    }

    private static ScalarNode? Value(XElement? element) => element is null ? null : new ScalarNode(element.Line(), element.Value.Trim());
}
