using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class GraphTests
{
    private const string TwoNodes = "graph [ node [ id 1 ] node [ id 2 ]\n";

    [Fact]
    public void Gml_keeps_parallel_links_and_makes_every_label_a_name()
    {
        var reading = Read(Gml);

        Assert.Equal(["Rock & Roll", "Quay_5", "Quay_6", "a_b _2", "8"], reading.Network.Sites.Select(site => site.Name));
        Assert.Equal(
            ["Rock & Roll>Quay_5 155", "Rock & Roll>Quay_5#2 10000", "Quay_5>Quay_6 2500", "a_b _2>8 2500"],
            reading.Capacities().Where((_, index) => index % 2 == 0));
        Assert.Equal([5.0, 5.0, 1, 1], reading.Network.Wires.Where((_, index) => index % 2 == 0).Select(w => Math.Round(w.LatencyMs, 2)));
        Assert.Collection(
            reading.Warnings,
            warning => Assert.Contains("file:6: renamed 3 nodes", warning),
            warning => Assert.Contains("file:13: left out 1 link from a site to itself", warning),
            warning => Assert.Contains("1 of 4 links; assumed 2.5 Gbps, the median", warning),
            warning => Assert.Contains("2 of 4 links; assumed 1 ms", warning));
    }

    [Fact]
    public void GraphML_gives_the_same_network_though_its_edges_are_in_another_order() =>
        AssertSame(Read(Gml).Network, Read(GraphMl).Network);

    [Fact]
    public void A_new_name_never_takes_a_label_that_the_file_has()
    {
        var sites = Read("""graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] node [ id 3 label "x_1" ] ]""").Network.Sites;

        Assert.Equal(["x_1_2", "x_2", "x_1"], sites.Select(site => site.Name));
    }

    [Fact]
    public void GraphML_has_defaults_directions_nested_graphs_and_drawn_labels()
    {
        var reading = Read("""
            <!DOCTYPE graphml SYSTEM "graphml.dtd">
            <graphml xmlns:y="urn:drawing"><key id="c" for="edge" attr.name="capacity_gbps"><default>4</default></key>
            <graph edgedefault="directed">
              <node id="p"><data key="art"><y:Shape><y:NodeLabel>Pier</y:NodeLabel></y:Shape></data><graph><node id="q"/></graph></node>
              <edge source="p" target="q"/><edge source="p" target="q" directed="false"><data key="c">1</data></edge>
            </graph></graphml>
            """);

        Assert.Equal(["Pier>q 4000", "Pier>q#2 1000", "q>Pier 1000"], reading.Capacities());
    }

    [Fact]
    public void Node_link_has_lengths_and_demands()
    {
        var network = Read(NodeLink).Network;

        Assert.Equal([1.5, 1.5, 0.25, 0.25], network.Wires.Select(wire => wire.LatencyMs));
        Assert.Equal(new(50, 10), network.Sites[0].Location);
        Assert.Equal(["Elm>Fir 12.5", "Elm>Gum 3", "Gum>Elm 4"], OwnDemands(NodeLink).Rates());
    }

    [Fact]
    public void Json_may_begin_with_a_comment() => AssertSame(Read(NodeLink).Network, Read($"// exported\n{NodeLink}").Network);

    [Theory]
    [InlineData("5000", "200.5", "as Mbps", "a>b 5000", "b>a 200.5")]
    [InlineData("1e10", "2000000", "as bit/s", "a>b 10000", "b>a 2")]
    [InlineData("\"10 Gbps\"", "7", "as Mbps", "a>b 10000", "b>a 7")]
    public void Node_link_directions_may_differ_and_the_unit_is_said(string there, string back, string unit, params string[] expected)
    {
        var reading = Read($$"""
            {"directed": true, "nodes": [{"id": "a"}, {"id": "b"}],
             "links": [{"source": "b", "target": "a", "capacity": {{back}}}, {"source": "a", "target": "b", "capacity": {{there}}}]}
            """);

        Assert.Equal(expected, reading.Capacities());
        Assert.Single(reading.Warnings, warning => warning.Contains($"took capacities {unit}", StringComparison.Ordinal));
    }

    [Fact]
    public void Node_link_may_refer_to_nodes_by_position_and_a_drawing_gives_no_latency()
    {
        var reading = Read("""
            {"nodes": [{"name": "a", "pos": [0.1, 0.9]}, {"name": "b", "pos": [-1, 0.2]}], "links": [{"source": 0, "target": 1, "bw": 3}]}
            """);

        Assert.Equal(["a>b 3", "b>a 3"], reading.Capacities());
        Assert.Equal(1, reading.Network.Wires[0].LatencyMs);
    }

    [Theory]
    [InlineData(TwoNodes + "edge [ source 1 target 3 ] ]", "file:2: unknown node '3'")]
    [InlineData(TwoNodes + "edge [ source 1 ] ]", "file:2: an edge has no target")]
    [InlineData(TwoNodes + "edge [ source 1 target 2 LinkSpeedRaw -5 ] ]", "file:2: LinkSpeedRaw is '-5'; write")]
    [InlineData(TwoNodes + "edge [ source 1 target 2 LinkSpeedRaw 1e30 ] ]", "above the limit")]
    [InlineData(TwoNodes + "node [ id 2 ] ]", "file:2: the id '2' is already used on line 1")]
    [InlineData(TwoNodes + "node [ id 3 label \"open ] ]", "file:2: not valid GML: a quote is never closed")]
    [InlineData(TwoNodes, "file:1: not valid GML: this '[' is never closed")]
    [InlineData(TwoNodes + "] graph [ ]", "exactly one graph")]
    [InlineData("graph [ ]", "has no nodes")]
    [InlineData("<graphml>\n<graph><hyperedge/></graph></graphml>", "file:2: a hyperedge")]
    [InlineData("\n<?xml version='1.0'?>\n<graphml><graph></graphml>", "file:3: not valid XML")]
    [InlineData("Vertices 2\n1 a", "begins no known format; give a network in YAML")]
    [InlineData("<html/>", "give GraphML or an SNDlib network")]
    [InlineData("""{"nodes": []}""", "neither 'links' nor 'edges'")]
    [InlineData("""{"nodes": [1], "links": []}""", "nodes is not a list of objects")]
    [InlineData("""{"nodes": [{"id": 1}], "links": [], "graph": {"demands": {"1": {"9": 1}}}}""", "unknown node '9'")]
    public void A_fault_has_its_line_and_its_cure(string text, string expected) => Assert.Contains(expected, Refusal(text));
}
