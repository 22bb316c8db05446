namespace SwanOrleans.Formats.Tests;

public sealed class FuzzTests
{
    private const int Rounds = 4000;
    private const int FewerRounds = 1000;

    [Fact]
    public void A_damaged_yaml_network_is_refused_or_survives_a_round_trip() => Fuzz(Samples.NetworkYaml, ReadNetwork);

    [Fact]
    public void A_damaged_json_network_is_refused_or_survives_a_round_trip() => Fuzz(NetworkFile.ToJson(Samples.Network), ReadNetwork);

    [Fact]
    public void A_damaged_table_of_links_is_refused_or_joins_its_own_sites() => Fuzz(Samples.LinksCsv, FewerRounds, text =>
    {
        var isTable = LinksCsv.IsTable(text);
        var draft = LinksCsv.Read(text, new Findings("fuzz"));
        Assert.True(isTable || text.TrimStart()[0] is '{' or '<');
        Assert.All(draft.Links, link => Assert.Equal(2, draft.Sites.Count(site => site.Name == link.From || site.Name == link.To)));
    });

    [Theory]
    [InlineData(Samples.DemandsCsv, Rounds)]
    [InlineData("Date;Time;Src;Dst;Rate (Gbps)\n13/1/2004;1:05 PM;oslo;lima;1.250,5\n2/1/2004;0:05;lima;oslo;1,250\nTotal;;;;9")]
    [InlineData("Gbps,oslo,lima,São Paulo,Total\noslo,-,\"1,250.5\",2,3\nlima,4,x,10G,7\nSão Paulo,,8,0,9")]
    [InlineData("0 1.5 2e3\n3 0 4\n5 6 0\n")]
    public void Damaged_demands_are_refused_or_fit_the_network(string sample, int rounds = FewerRounds) => Fuzz(sample, rounds, text =>
    {
        var reading = DemandsFile.Parse(text, "fuzz", Samples.Network, ClassMix.AllBackground, 1);
        Assert.All(reading.Intervals.SelectMany(interval => interval.Demands), demand =>
        {
            Assert.InRange(demand.RateMbps, 0, Units.MostMbps);
            Assert.NotNull(Samples.Network.FindSite(demand.Source));
            Assert.NotNull(Samples.Network.FindSite(demand.Destination));
        });
    });

    [Fact]
    public void A_damaged_plan_is_refused_or_read() =>
        Fuzz(Samples.Written(stream => PlanFile.Write(Samples.Plan, stream)), text => PlanFile.Parse(text, "fuzz"));

    [Fact]
    public void A_damaged_update_is_refused_or_read() =>
        Fuzz(Samples.Written(stream => UpdateFile.Write(Samples.Update, stream)), text => UpdateFile.Parse(text, "fuzz"));

    [Fact]
    public void Damaged_moves_are_refused_or_read() =>
        Fuzz(Samples.Written(stream => UpdateFile.Write(Samples.Moves, stream)), text => UpdateFile.Parse(text, "fuzz"));

    private static void ReadNetwork(string text)
    {
        var network = NetworkFile.Parse(text, "fuzz").Network;
        var failure = Record.Exception(() => Networks.NetworkRoundTripTests.AssertRoundTrip(network));
        Assert.Null(failure);
    }

    private static void Fuzz(string sample, Action<string> read) => Fuzz(sample, Rounds, read);

    private static void Fuzz(string sample, int rounds, Action<string> read)
    {
        var random = new Random(7);
        var refused = 0;
        for (var round = 0; round < rounds; round++)
        {
            var text = Samples.Damage(sample, random);
            var error = Record.Exception(() => read(text));
            Assert.True(error is null or InputException { Faults: [_, ..] }, $"Round {round}: {error}\n{text}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, rounds - 1);
    }
}
