namespace SwanOrleans.Formats.Tests.Networks;

public sealed class RiskGroupsTests
{
    private const string Network = """
        sites: [{name: ams, switches: 2}, {name: nyc}, {name: lon}]
        links: [{from: ams, to: nyc, capacity: 10}, {from: lon, to: nyc, capacity: 10}]
        riskGroups:

        """;

    [Fact]
    public void A_group_survives_a_change_of_capacities_and_a_round_trip()
    {
        var network = NetworkFile.Parse(Network + "- {name: atlantic, members: ['ams>nyc', lon, ams-2]}", "net").Network;

        var again = NetworkFile.Parse(NetworkFile.ToJson(network.WithCapacities(_ => 5)), "again").Network;

        Assert.Equal("atlantic", Assert.Single(again.RiskGroups).Name);
        Assert.Equal(["ams>nyc", "lon", "ams-2"], again.RiskGroups[0].Members);
    }

    [Theory]
    [InlineData("- {name: g, members: ['ams>nyk']}", "net:4: unknown site, switch or link 'ams>nyk'; did you mean 'ams>nyc'?")]
    [InlineData("- {name: g, members: ['ams>lon']}", "unknown site, switch or link 'ams>lon'")]
    [InlineData("- {name: g, members: []}", "members is empty")]
    [InlineData("- {name: g, member: [ams]}", "did you mean 'members'?")]
    [InlineData("- {name: lon, members: [ams]}", "the name 'lon' is already used")]
    [InlineData("- {name: g, members: [ams]}\n- {name: g, members: [lon]}", "net:5: the name 'g' is already used")]
    [InlineData("- {name: 'x>y', members: [ams]}", "has a '>'")]
    public void A_bad_group_is_refused_with_the_cure(string groups, string expected) => Assert.Contains(
        Assert.Throws<InputException>(() => NetworkFile.Parse(Network + groups, "net")).Faults,
        fault => fault.ToString().Contains(expected, StringComparison.Ordinal));
}
