using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Planning.Tests.Splits;

public sealed class SplitRoundingTests
{
    [Theory]
    [InlineData(new[] { 70.0, 20, 10 }, new ushort[] { 7, 2, 1 })]
    [InlineData(new[] { 0.1, 0.1, 0.1 }, new ushort[] { 1, 1, 1 })]
    [InlineData(new[] { 0.0, 0 }, new ushort[] { 1, 1 })]
    [InlineData(new[] { 1e9, 1e-3 }, new ushort[] { 1, 0 })]
    public void Simple_splits_are_exact_and_in_lowest_terms(double[] rates, ushort[] weights) =>
        Assert.Equal(weights, SplitRounding.Weights(Tunnels(rates)));

    [Fact]
    public void At_its_safe_rate_a_rounded_split_overloads_no_tunnel_and_loses_little()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var planned = Tunnels([.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => Math.Pow(10, random.NextDouble() * 7))]);

            var safeMbps = SplitRounding.SafeRateMbps(planned);
            var rounded = SplitRounding.At(planned, safeMbps);

            Assert.All(
                rounded, tunnel => Assert.True(tunnel.RateMbps <= planned.Single(own => own.Route == tunnel.Route).RateMbps * (1 + 1e-12)));
            Assert.InRange(safeMbps / planned.Sum(tunnel => tunnel.RateMbps), 0.998, 1 + 1e-12);
            Assert.Equal(SplitRounding.Weights(planned).Where(weight => weight > 0), SplitRounding.Weights(rounded));
        }
    }

    private static ImmutableArray<Tunnel> Tunnels(double[] rates) =>
        [.. rates.Select((rate, index) => new Tunnel(new Route([$"{index}"]), rate))];
}
