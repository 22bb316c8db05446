using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class SndlibTests
{
    [Theory]
    [InlineData(SndlibText)]
    [InlineData(SndlibXml)]
    public void A_network_has_its_unit_its_modules_and_its_demands(string text)
    {
        var (reading, demands) = (Read(text), OwnDemands(text));

        Assert.Equal(["Elm>Fir 2500", "Fir>Elm 2500", "Fir>Gum 10000", "Gum>Fir 10000"], reading.Capacities());
        Assert.Equal(0.357, reading.Network.Wires[0].LatencyMs, 3);
        Assert.Single(reading.Warnings, warning => warning.Contains("1 of 2 links; assumed each one's largest", StringComparison.Ordinal));
        Assert.Single(reading.Warnings, warning => warning.Contains("admissible paths", StringComparison.Ordinal));
        Assert.Equal(["Elm>Gum 250", "Elm>Gum 500"], demands.Rates());
        Assert.Equal(new DateTimeOffset(2024, 3, 1, 6, 30, 0, TimeSpan.Zero), demands.Intervals[0].Time);
        Assert.Equal(demands.Rates(), ReadDemands(text, text).Rates());
    }

    [Fact]
    public void Links_that_are_all_listed_both_ways_are_directions() =>
        Assert.Equal(["a>b 5", "b>a 7"], Read(Native($"{Link("a b", 5)} {Link("b a", 7)}")).Capacities());

    [Fact]
    public void Where_only_some_are_they_are_parallel_links_with_a_warning()
    {
        var reading = Read(Native($"{Link("a b", 5)} {Link("b a", 7)} {Link("b c", 1)}"));

        Assert.Equal(["a>b 5", "b>a 5", "b>a#2 7", "a>b#2 7", "b>c 1", "c>b 1"], reading.Capacities());
        Assert.Contains(reading.Warnings, warning => warning.Contains("taken as parallel links", StringComparison.Ordinal));
    }

    [Fact]
    public void Pixels_are_not_places()
    {
        Assert.All(Read(SndlibText.Replace("(11 50)", "(411 50)")).Network.Sites, site => Assert.Null(site.Location));
        Assert.All(Read(SndlibXml.Replace("geographical", "pixel")).Network.Sites, site => Assert.Null(site.Location));
    }

    [Theory]
    [InlineData("META ( unit = KBITPERSEC )", 0.004, false)]
    [InlineData("META (\nunit = MBYTEPERSEC\ntime = a wet spring\n)", 32, false)]
    [InlineData("META (\nunit = Gbps\n)", 4000, false)]
    [InlineData("META (\nunit = E1 channels\n)", 4, true)]
    [InlineData("META ()", 4, true)]
    public void The_unit_is_in_the_meta_section_or_is_said_to_be_assumed(string meta, double mbps, bool assumed)
    {
        var reading = Read($"{meta}\n{Native(Link("a b", 4))}");

        Assert.Equal(mbps, reading.Network.Wires[0].CapacityMbps);
        Assert.Equal(assumed, reading.Warnings.Any(warning => warning.EndsWith("as Mbps", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Fir Gum ) 0.00", "Fir Gun ) 0.00", "file:15: unknown node 'Gun'; did you mean 'Gum'?")]
    [InlineData("2.50", "2,50", "file:14: the installed capacity is '2,50'")]
    [InlineData("1 0.25 UNLIMITED", "1 0.25", "file:18: found 'B' where a number or UNLIMITED belongs")]
    [InlineData("( 40.00 7.00 )", "( 40.00 )", "file:14: not valid SNDlib: found ')'; write ID ( SOURCE TARGET )")]
    [InlineData("LINKS", "LINSK", "did you mean 'LINKS'?")]
    [InlineData("type: network", "type: model", "of the type network")]
    public void A_fault_has_its_line_and_its_cure(string good, string bad, string expected) =>
        Assert.Contains(expected, Refusal(SndlibText.Replace(good, bad)));

    [Fact]
    public void A_matrix_is_no_network() => Assert.Contains("name it after its network's file", Refusal(Native("")));

    private static string Link(string ends, int capacity) => $"L ( {ends} ) {capacity} 0 0 0 ( )";

    private static string Native(string links) => $"NODES ( a b c )\nLINKS ( {links} )";
}
