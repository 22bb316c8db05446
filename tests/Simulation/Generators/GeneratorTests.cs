using SwanOrleans.Formats;
using SwanOrleans.Model;
using SwanOrleans.Simulation.Generators;

namespace SwanOrleans.Simulation.Tests.Generators;

public sealed class GeneratorTests
{
    [Theory]
    [InlineData(2, 5, 4)]
    [InlineData(8, 80, 256)]
    public void FatTree_HasTheSwitchesLinksAndPortsOfItsPods(int pods, int switches, int links)
    {
        var network = Topologies.FatTree(pods);

        Assert.Equal((switches, 2 * links, switches), (network.Sites.Length, network.Wires.Length, Reached(network)));
        Assert.All(network.Wires.GroupBy(wire => wire.From), wires =>
            Assert.Equal(wires.Key[0] == 'e' ? pods / 2 : pods, wires.DistinctBy(wire => wire.To).Count()));
        Assert.Equal(pods, network.Wires.Where(wire => wire.From == "core-1").DistinctBy(wire => wire.To.Split('-')[1]).Count());
    }

    [Theory]
    [InlineData(100, null, 586)]
    [InlineData(2, null, 2)]
    [InlineData(30, 29, 58)]
    [InlineData(7, 21, 42)]
    public void ScaleFree_IsConnectedWithTheLinksAskedForAndNoneTwice(int switches, int? links, int directions)
    {
        var network = Topologies.ScaleFree(switches, seed: 3, links);

        Assert.Equal((switches, directions, switches), (network.Sites.Length, network.Wires.Length, Reached(network)));
        Assert.Distinct(network.Wires.Select(wire => (wire.From, wire.To)));
    }

    // Drawn evenly, the oldest of 400 switches would have about 3 + 3 ln 400, or 21, links.
    [Fact]
    public void ScaleFree_HasHubs() =>
        Assert.InRange(Topologies.ScaleFree(400, seed: 1).Wires.CountBy(wire => wire.From).Max(degree => degree.Value), 40, 399);

    [Fact]
    public void ScaleFree_DependsOnItsSeedAloneAndReadsBack()
    {
        var text = NetworkFile.ToYaml(Topologies.ScaleFree(20, seed: 1));

        Assert.Equal(Topologies.ScaleFree(20, seed: 1).Wires.ToList(), NetworkFile.Parse(text, "made").Network.Wires.ToList());
        Assert.NotEqual(text, NetworkFile.ToYaml(Topologies.ScaleFree(20, seed: 2)));
    }

    [Fact]
    public void Traffic_OnAFatTree_RunsAmongEdgeSwitchesAndReadsBack()
    {
        var (network, traffic) = (Topologies.FatTree(4), new GeneratedTraffic { Intervals = 3 });
        var text = Csv(traffic.For(network));
        var series = DemandsFile.Parse(text, "made", network, ClassMix.AllBackground, 1).Intervals;

        Assert.Equal(traffic.For(network).SelectMany(interval => interval.Demands), series.SelectMany(interval => interval.Demands));
        Assert.NotEqual(text, Csv((traffic with { Seed = 2 }).For(network)));
        Assert.Equal(TimeSpan.FromMinutes(10), series[2].Time - series[0].Time);
        Assert.Equal(8 * 7, series[0].Demands.Length);
        Assert.All(series[0].Demands, demand => Assert.Matches("^edge-.*>edge-", demand.Key.ToString()));
    }

    [Fact]
    public void Traffic_HasItsLoadAndIsBusiestInEachSourcesAfternoon()
    {
        var network = NetworkFile.Parse(
            """
            sites: [{name: west, latitude: 0, longitude: -90}, {name: east, latitude: 0, longitude: 90}]
            links: [{from: west, to: east, capacity: 1000}]
            """,
            "pair").Network;
        var series = new GeneratedTraffic { Intervals = 10 * 288, Load = 0.25 }.For(network);
        double Mean(string source, int hour) => series.Where(interval => Math.Abs(interval.Time!.Value.Hour - hour) <= 1)
            .Average(interval => interval.Demands.Single(demand => demand.Source == source).RateMbps);

        Assert.InRange(series.Average(interval => interval.Demands.Sum(demand => demand.RateMbps)), 475, 525);
        Assert.InRange(Mean("west", 21) / Mean("west", 9), 1.8, 2.9);
        Assert.InRange(Mean("east", 9) / Mean("east", 21), 1.8, 2.9);
    }

    [Fact]
    public void WhatCannotBeMade_IsRefusedWithItsCure()
    {
        static string Refusal(Action make) => Assert.Throws<ScenarioException>(make).Message;
        var tree = Topologies.FatTree(2);

        Assert.Contains("an even number", Refusal(() => Topologies.FatTree(3)));
        Assert.Contains("from 2 to", Refusal(() => Topologies.ScaleFree(1, 1)));
        Assert.Contains("from 4 to 10", Refusal(() => Topologies.ScaleFree(5, 1, links: 11)));
        Assert.Contains("--intervals", Refusal(() => new GeneratedTraffic { Intervals = int.MaxValue }.For(tree)));
        Assert.Contains("give the network links", Refusal(() => new GeneratedTraffic().For(new(tree.Sites, []))));
    }

    private static string Csv(ImmutableArray<DemandInterval> series)
    {
        using var text = new StringWriter();
        DemandsWriter.Write(series, text, classless: true);
        return text.ToString();
    }

    private static int Reached(Network network)
    {
        HashSet<string> reached = [network.Sites[0].Name];
        while (network.Wires.FirstOrDefault(wire => reached.Contains(wire.From) && !reached.Contains(wire.To)) is { } onward)
        {
            reached.Add(onward.To);
        }

        return reached.Count;
    }
}
