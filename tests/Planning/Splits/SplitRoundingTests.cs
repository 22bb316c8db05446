using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Planning.Tests.Splits;

public sealed class SplitRoundingTests
{
    [Theory]
    [InlineData(new[] { 45.0, 13, 5, 1 }, new ushort[] { 45, 13, 5, 1 })]
    [InlineData(new[] { 0.3, 0.1 }, new ushort[] { 3, 1 })]
    [InlineData(new[] { 70.0, 20, 10 }, new ushort[] { 180, 51, 25 })]
    [InlineData(new[] { 0.1, 0.1, 0.1 }, new ushort[] { 86, 85, 85 })]
    [InlineData(new[] { 0.0, 0 }, new ushort[] { 1, 1 })]
    [InlineData(new[] { 1e9, 1e-3 }, new ushort[] { 1, 0 })]
    public void Weights_are_256ths_in_lowest_terms(double[] rates, ushort[] weights) =>
        Assert.Equal(weights, SplitRounding.Weights(Tunnels(rates)));

    [Fact]
    public void At_its_safe_rate_a_rounded_split_overloads_no_tunnel_and_loses_less_than_a_part_a_tunnel()
    {
        foreach (var planned in RandomSplits())
        {
            var safeMbps = SplitRounding.SafeRateMbps(planned);
            var rounded = SplitRounding.At(planned, safeMbps);

            Assert.All(
                rounded, tunnel => Assert.True(tunnel.RateMbps <= planned.Single(own => own.Route == tunnel.Route).RateMbps * (1 + 1e-12)));
            Assert.InRange(safeMbps / planned.Sum(tunnel => tunnel.RateMbps), (256.0 / (255 + planned.Length)) - 1e-12, 1 + 1e-12);
            Assert.Equal(SplitRounding.Weights(planned).Where(weight => weight > 0), SplitRounding.Weights(rounded));
        }
    }

    [Fact]
    public void No_other_weights_allow_a_higher_rate()
    {
        foreach (var planned in RandomSplits().Where(tunnels => tunnels.Length == 3))
        {
            var bestMbps = (from first in Enumerable.Range(0, 17)
                            from second in Enumerable.Range(0, 17 - first)
                            select planned.Zip([first, second, 16 - first - second], (tunnel, parts) => tunnel.RateMbps * 16 / parts).Min())
                .Max();

            Assert.Equal(1, SplitRounding.SafeRateMbps(planned, parts: 16) / bestMbps, tolerance: 1e-12);
        }
    }

    [Fact]
    public void A_select_group_takes_the_buckets_of_a_rounded_split_exactly_in_whatever_order_its_tunnels_come()
    {
        foreach (var rounded in RandomSplits().Select(tunnels => SplitRounding.At(tunnels, 1)))
        {
            var buckets = GroupWeights.Of(rounded);

            var shares = buckets.Zip(SelectGroup.Shares(buckets.ConvertAll(bucket => bucket.Weight)))
                .GroupBy(row => row.First.Route, (route, rows) => new Tunnel(route, rows.Sum(row => row.Second)));
            Assert.Equal(rounded, shares);
            Assert.Equal(buckets.ToHashSet(), GroupWeights.Of([.. rounded.Reverse()]).ToHashSet());
        }
    }

    private static IEnumerable<ImmutableArray<Tunnel>> RandomSplits()
    {
        var random = new Random(1);
        return Enumerable.Range(0, 2000).Select(trial =>
            Tunnels([.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Math.Pow(10, random.NextDouble() * (trial % 2 == 0 ? 7 : 1)))]));
    }

    private static ImmutableArray<Tunnel> Tunnels(double[] rates) =>
        [.. rates.Select((rate, index) => new Tunnel(new Route([$"{index}"]), rate))];
}
