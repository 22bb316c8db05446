using System.Text.Json;
using System.Xml.Linq;
using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class PublicNetworkTests
{
    [Fact]
    public void Every_zoo_network_has_its_counts_and_is_the_same_in_both_formats()
    {
        var zoo = Repository.Shared("data/zoo");
        var paths = Directory.GetFiles(Path.Combine(zoo, "graphml"));

        Assert.Equal((276, 276), (paths.Length, Directory.GetFiles(Path.Combine(zoo, "gml")).Length));
        Assert.All(paths, path =>
        {
            var elements = XDocument.Load(path).Descendants().ToLookup(element => element.Name.LocalName);
            var cables = elements["edge"].Count(edge => edge.Attribute("source")!.Value != edge.Attribute("target")!.Value);

            var network = Read(InputText.Read(path)).Network;
            var twin = Read(InputText.Read(Path.Combine(zoo, "gml", $"{Path.GetFileNameWithoutExtension(path)}.gml"))).Network;

            Assert.Equal((elements["node"].Count(), 2 * cables), (network.Sites.Length, network.Wires.Length));
            AssertSame(network, twin);
        });
    }

    [Fact]
    public void Every_node_link_network_has_its_counts_and_its_capacity()
    {
        var paths = Directory.GetFiles(Repository.Shared("data/node-link"), "*.json");

        Assert.Contains("ASN2k.json", paths.Select(Path.GetFileName));
        Assert.All(paths, path =>
        {
            var file = JsonElement.Parse(File.ReadAllText(path));
            var arcs = file.GetProperty("links").EnumerateArray()
                .Select(arc => $"{arc.GetProperty("source")}>{arc.GetProperty("target")} {arc.GetProperty("capacity").GetDouble()}");

            var reading = Read(InputText.Read(path));

            Assert.Equal(file.GetProperty("nodes").GetArrayLength(), reading.Network.Sites.Length);
            Assert.Equal(arcs.Order(StringComparer.Ordinal), reading.Capacities().Order(StringComparer.Ordinal));
        });
    }
}
