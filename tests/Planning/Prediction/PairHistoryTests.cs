using System.Text.Json;
using SwanOrleans.Planning.Prediction;

namespace SwanOrleans.Planning.Tests.Prediction;

public sealed class PairHistoryTests
{
    [Fact]
    public void A_pair_that_has_never_been_mispredicted_has_no_margin()
    {
        var flow = After([0, 0, 40, 100, 100]).Predict(new("a", "b", default));

        Assert.Equal((100, 0, 100), (flow.DemandMbps, flow.MarginMbps, flow.PeakMbps));
    }

    [Fact]
    public void The_margin_is_the_mean_error_and_two_deviations()
    {
        // The errors are 10, -20 and 30.
        var variance = (((10 * 10) + (20 * 20) + (30 * 30)) / 3.0) - Math.Pow(20 / 3.0, 2);

        Assert.Equal((20 / 3.0) + (2 * Math.Sqrt(variance)), After([100, 100, 110, 90, 120]).MarginMbps, 1e-9);
    }

    [Fact]
    public void Silence_and_a_part_of_an_interval_before_a_pair_starts_are_no_errors() =>
        Assert.Equal(After([100, 100, 100, 100]), After([0, 0, 0, 3, 100, 100, 100]));

    [Fact]
    public void A_steady_fall_has_no_margin() =>
        Assert.Equal(0, After(Enumerable.Range(0, 300).Select(step => 1000.0 - (3 * step))).MarginMbps);

    [Fact]
    public void A_burst_is_remembered_in_the_peak_for_longer_than_in_the_margin_and_then_forgotten()
    {
        double[] burst = [.. Enumerable.Repeat(100.0, 50), 500];
        var (later, muchLater) = (After([.. burst, .. Enumerable.Repeat(100.0, 96)]), After([.. burst, .. Enumerable.Repeat(100.0, 900)]));

        Assert.InRange(later.MarginMbps, 10, 40);
        Assert.InRange(later.PeakMbps, 240, 250);
        Assert.Equal(100, muchLater.PeakMbps, 0.1);
        Assert.True(After([.. burst, .. new double[2000]]).IsEmpty);
    }

    [Fact]
    public void The_inflated_estimate_covers_most_steps_of_a_random_walk()
    {
        var (random, history, covered) = (new Random(1), After([1e4]), 0);
        for (var step = 0; step < 2000; step++)
        {
            var mbps = history.EstimateMbps + Enumerable.Range(0, 12).Sum(_ => random.NextDouble() - 0.5);
            covered += mbps <= history.EstimateMbps + history.MarginMbps ? 1 : 0;
            history = history.Observe(mbps);
        }

        Assert.InRange(covered, 1920, 1990);
    }

    [Fact]
    public void It_survives_JSON_as_five_numbers()
    {
        var history = After([5, 80, 100, 70]);
        var json = JsonSerializer.SerializeToElement(history);

        Assert.Equal(history, json.Deserialize<PairHistory>());
        Assert.Equal(5, json.EnumerateObject().Count());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void A_bad_rate_is_refused(double mbps) => Assert.Throws<ArgumentOutOfRangeException>(() => After([mbps]));

    private static PairHistory After(IEnumerable<double> rates) => rates.Aggregate(new PairHistory(), (past, mbps) => past.Observe(mbps));
}
