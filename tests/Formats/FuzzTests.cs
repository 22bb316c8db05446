namespace SwanOrleans.Formats.Tests;

public sealed class FuzzTests
{
    private const int Rounds = 4000;

    [Fact]
    public void A_damaged_yaml_network_is_refused_or_survives_a_round_trip() => Fuzz(Samples.NetworkYaml, ReadNetwork);

    [Fact]
    public void A_damaged_json_network_is_refused_or_survives_a_round_trip() => Fuzz(NetworkFile.ToJson(Samples.Network), ReadNetwork);

    [Fact]
    public void Damaged_demands_are_refused_or_fit_the_network() => Fuzz(Samples.DemandsCsv, text =>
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

    private static void Fuzz(string sample, Action<string> read)
    {
        var random = new Random(7);
        var refused = 0;
        for (var round = 0; round < Rounds; round++)
        {
            var text = Samples.Damage(sample, random);
            var error = Record.Exception(() => read(text));
            Assert.True(error is null or InputException { Faults: [_, ..] }, $"Round {round}: {error}\n{text}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }
}
