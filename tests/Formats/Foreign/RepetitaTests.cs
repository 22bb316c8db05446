using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class RepetitaTests
{
    [Fact]
    public void Arcs_are_in_kbps_and_microseconds_and_opposite_ones_share_a_cable()
    {
        var reading = Read(RepetitaGraph);
        var wires = reading.Network.Wires;

        Assert.Equal(["Elm,+OR1>Fir 8", "Fir>Elm,+OR1 0.5", "Elm,+OR1>Fir#2 3", "Fir>Gum 1000", "Gum>Fir 1000"], reading.Capacities());
        Assert.Equal([0.25, 0.25, 0.25, 4, 4], wires.Select(wire => wire.LatencyMs));
        Assert.Equal((wires[0].FromPort, wires[0].ToPort), (wires[1].ToPort, wires[1].FromPort));
        Assert.Equal([new(45.5, -122.5), null, null], reading.Network.Sites.Select(site => site.Location));
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("Link_1", 29, 2, 1)]
    [InlineData("Link_1", 1000, 0.002, 0)]
    [InlineData("edge_1", 29, 0.002, 0)]
    public void Only_a_graph_like_those_of_DEFO_is_in_ms(string label, int delay, double firstMs, int warnings)
    {
        var reading = Read($"NODES\na 0 0\nb 0 0\nEDGES\nLink_0 0 1 1 2000 2\n{label} 1 0 1 2000 {delay}");

        Assert.Equal(firstMs, reading.Network.Wires[0].LatencyMs);
        Assert.Equal(warnings, reading.Warnings.Count(warning => warning.Contains("delays as ms", StringComparison.Ordinal)));
    }

    [Fact]
    public void Demands_go_by_position_also_on_the_converted_network()
    {
        var demands = ReadDemands(RepetitaDemands, NetworkFile.ToYaml(Read(RepetitaGraph).Network));

        Assert.Equal(["Elm,+OR1>Gum 1.5", "Gum>Fir 0.02"], demands.Rates());
        Assert.Contains("demands:4: left out the demand from 'Gum' to itself", Assert.Single(demands.Warnings));
    }

    [Fact]
    public void Spaces_may_be_unbreakable() =>
        Assert.Equal(2, ReadDemands(RepetitaDemands.Replace(' ', '\u00a0'), RepetitaGraph.Replace(' ', '\u00a0')).Rates().Length);

    [Fact]
    public void Counts_and_headers_may_be_absent_and_a_label_may_have_spaces() =>
        Assert.Equal(["Old Town>b 2"], Read("NODES\nOld Town 0 0\nb 0 0\nEDGES\ne 0 1 1 2000 5").Capacities());

    [Theory]
    [InlineData("EDGES 5", "EDGES 6", "file:7: EDGES declares 6 rows but has 5")]
    [InlineData("e4 2 1", "e4 3 1", "file:13: unknown node '3'")]
    [InlineData("8000", "fast", "file:9: bw is 'fast'")]
    [InlineData("7 500", "500", "file:12: 'e3 1 0 500 250' is no row of EDGES; write label src dest weight bw delay")]
    public void A_fault_has_its_line_and_its_cure(string good, string bad, string expected) =>
        Assert.Contains(expected, Refusal(RepetitaGraph.Replace(good, bad)));

    [Fact]
    public void Demands_of_a_larger_graph_are_refused() => Assert.Contains(
        "demands:3: there is no node 7",
        Assert.Throws<InputException>(() => ReadDemands(RepetitaDemands.Replace("0 2", "0 7"), RepetitaGraph)).Message);

    [Fact]
    public void The_two_files_in_the_wrong_order_are_said_to_be()
    {
        Assert.Contains("name it after its network's file", Refusal(RepetitaDemands));
        Assert.Contains("name the network first", Assert.Throws<InputException>(() => ReadDemands(RepetitaGraph, RepetitaGraph)).Message);
    }
}
