using SwanOrleans.Model;
using SwanOrleans.Planning.Traffic;

namespace SwanOrleans.Planning.Tests.Traffic;

public sealed class GravityTests
{
    [Fact]
    public void A_seed_gives_the_same_demands_and_another_gives_others()
    {
        var network = Line(5);

        Assert.Equal(Gravity.Generate(network, 1).Demands.ToList(), Gravity.Generate(network, 1).Demands.ToList());
        Assert.NotEqual(Gravity.Generate(network, 1).Demands.ToList(), Gravity.Generate(network, 2).Demands.ToList());
    }

    [Fact]
    public void Each_demand_is_a_product_of_two_masses()
    {
        var rate = Gravity.Generate(Line(4), 3).Demands.ToDictionary(demand => demand.Source + demand.Destination, one => one.RateMbps);

        Assert.Equal(1, rate["01"] * rate["23"] / (rate["03"] * rate["21"]), 9);
    }

    [Theory]
    [InlineData(30, 870, 870)]
    [InlineData(30, 100, 90)]
    [InlineData(30, 10, 10)]
    public void All_pairs_or_a_sample_take_the_stated_part_of_all_capacity(int sites, int mostPairs, int pairs)
    {
        var network = Line(sites);
        var places = network.Sites.Index().ToDictionary(site => site.Item.Name, site => site.Index);

        var (demands, isSample) = Gravity.Generate(network, 1, mostPairs);

        var carried = demands.Sum(demand => demand.RateMbps * Math.Abs(places[demand.Source] - places[demand.Destination]));
        Assert.Equal(Gravity.Load, carried / network.Wires.Sum(wire => wire.CapacityMbps), 9);
        Assert.Equal((pairs, pairs < sites * (sites - 1)), (demands.DistinctBy(demand => demand.Key).Count(), isSample));
    }

    [Fact]
    public void Sites_that_no_working_link_joins_send_each_other_nothing()
    {
        var cut = Line(4).WithCapacities(wire => wire.Name is "1>2" or "2>1" ? 0 : 10);

        Assert.Equal(["01", "10", "23", "32"], Gravity.Generate(cut, 1).Demands.Select(demand => demand.Source + demand.Destination));
        Assert.Empty(Gravity.Generate(cut.WithCapacities(_ => 0), 1).Demands);
    }

    private static Network Line(int sites) => new(
        Enumerable.Range(0, sites).Select(n => new Site($"{n}", [new NetworkSwitch($"{n}", (ulong)n, 1)], [])),
        Enumerable.Range(1, sites - 1).SelectMany(n => new Wire[]
        {
            new($"{n - 1}>{n}", $"{n - 1}", 2, $"{n}", 3, 100 * n, 1),
            new($"{n}>{n - 1}", $"{n}", 3, $"{n - 1}", 2, 100 * n, 1),
        }));
}
