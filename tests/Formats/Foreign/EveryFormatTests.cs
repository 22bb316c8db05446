using System.Text.RegularExpressions;
using static SwanOrleans.Formats.Tests.Foreign.ForeignSamples;

namespace SwanOrleans.Formats.Tests.Foreign;

public sealed class EveryFormatTests
{
    private const int FuzzRounds = 600;

    public static TheoryData<string> Formats => [.. ForeignSamples.Networks.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_as_people_save_it_gives_the_same_network(string format)
    {
        var text = ForeignSamples.Networks[format];
        var keywords = new Regex(@"\b(graph|node|edges?|source|target|label|NODES|LINKS|EDGES|META|UNLIMITED|unit|bw)\b(?![/.]\w)");
        string[] variants =
        [
            "\uFEFF" + text,
            text.ReplaceLineEndings("\r\n"),
            text.ReplaceLineEndings("\r"),
            $"\n \n{text.ReplaceLineEndings(" \t\n\n")}\n\n",
            keywords.Replace(text, word => char.IsUpper(word.Value[0]) ? word.Value.ToLowerInvariant() : word.Value.ToUpperInvariant()),
        ];

        Assert.All(variants, variant => AssertSame(Read(text).Network, Read(variant).Network));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_is_refused_or_survives_a_round_trip(string format) => Fuzz(ForeignSamples.Networks[format], text =>
    {
        var reading = Read(text);
        var again = NetworkFile.Parse(NetworkFile.ToYaml(reading.Network), "written");
        Assert.Equal(reading.Network.Wires.ToList(), again.Network.Wires.ToList());
        AssertFits(DemandsFile.OfNetwork(reading, "file", ClassMix.AllBackground, 1), reading);
    });

    [Theory]
    [InlineData(RepetitaDemands, RepetitaGraph)]
    [InlineData(SndlibText, SndlibText)]
    public void Damaged_demands_are_refused_or_fit_the_network(string demands, string network)
    {
        var reading = Read(network);
        Fuzz(demands, text => AssertFits(DemandsFile.Parse(text, "file", reading, ClassMix.AllBackground, 1), reading));
    }

    [Theory]
    [InlineData(Gml)]
    [InlineData(NodeLink)]
    [InlineData(SndlibXml)]
    [InlineData("from,to\na,b")]
    public void A_controller_assumes_no_capacity_and_names_the_cure(string text) =>
        Assert.Contains("swan convert NETWORK --capacity RATE", Assert.Throws<InputException>(() => NetworkFile.Parse(text, "f")).Message);

    [Theory]
    [InlineData(Gml)]
    [InlineData(SndlibText)]
    [InlineData("from,to,capacity,latency\na,b,1,2\nb,c,,")]
    [InlineData("sites: [{name: a}, {name: b}]\nlinks: [{from: a, to: b, capacity: 1, latency: 2}, {from: a, to: b}]")]
    public void Given_defaults_go_to_the_links_that_state_nothing_without_a_warning(string text)
    {
        var reading = NetworkFile.Parse(text, "file", new LinkDefaults { CapacityMbps = 77, LatencyMs = 33 });

        Assert.Equal((77, 33), (reading.Network.Wires[^1].CapacityMbps, reading.Network.Wires[^1].LatencyMs));
        Assert.True(reading.Network.Wires[0] is { CapacityMbps: not 77, LatencyMs: not 33 });
        Assert.DoesNotContain(reading.Warnings, warning => warning.Contains("assumed", StringComparison.Ordinal));
    }

    [Fact]
    public void The_two_directions_in_a_table_of_links_share_a_cable()
    {
        var wires = NetworkFile.Parse("from,to,capacity\na,b,1\nb,a,2", "file").Network.Wires;

        Assert.Equal([new("a>b", "a", 2, "b", 2, 1, 1), new("b>a", "b", 2, "a", 2, 2, 1)], wires.ToList());
    }

    private static void AssertFits(DemandsReading demands, NetworkReading reading) =>
        Assert.All(demands.Intervals.SelectMany(interval => interval.Demands), demand =>
        {
            Assert.InRange(demand.RateMbps, 0, Units.MostMbps);
            Assert.All([demand.Source, demand.Destination], site => Assert.NotNull(reading.Network.FindSite(site)));
        });

    private static void Fuzz(string sample, Action<string> read)
    {
        var random = new Random(8);
        var errors = Enumerable.Range(0, FuzzRounds).Select(_ => Samples.Damage(sample, random))
            .Select(text => (Text: text, Error: Record.Exception(() => read(text)))).ToList();

        Assert.All(errors, one => Assert.True(one.Error is null or InputException { Faults: [{ Source: "file" }, ..] }, $"{one}"));
        Assert.InRange(errors.Count(one => one.Error is null), 1, FuzzRounds - 1);
    }
}
