using SwanOrleans.Simulation.Engine;
using SwanOrleans.Simulation.Studies.Throughput;
using SwanOrleans.Simulation.Tests.Support;

namespace SwanOrleans.Simulation.Tests.Engine;

public sealed class PropertyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Traffic_is_conserved_and_no_method_loses_less_than_the_optimum(int seed)
    {
        var scenario = Generate(new(seed));
        var timeline = Timeline.Of(scenario);
        var optimum = Optimum.Of(timeline, Scenarios.Cancellation);
        Contender[] contenders =
        [
            Contender.Swan(scenario, Scenarios.Cancellation),
            Contender.WithoutRateControl(scenario, Scenarios.Cancellation),
            Contender.MplsTe(),
            Contender.Ecmp(),
            Contender.IntervalOptimum(Scenarios.Cancellation),
        ];

        Assert.Equal(ScaleSearch.TolerableLoss, optimum.Losses[1].LostShare, 1e-6);
        foreach (var tuning in contenders.SelectMany(contender => contender.Tunings))
        {
            foreach (var (scale, leastLost) in optimum.Losses[1..].Append((3 * optimum.Scale, optimum.Losses[^1].LostShare)))
            {
                var outcome = tuning.Play(timeline, scale);

                var accounted = outcome.CarriedMegabits.Sum() + outcome.DroppedMegabits + outcome.Steps[^1].WaitingMegabits;
                Assert.Equal(1, accounted / (scale * timeline.MeanDemandMbps * timeline.Seconds), 1e-8);
                Assert.InRange(outcome.LostShare, leastLost - 1e-7, 1);
            }
        }
    }

    [Theory]
    [InlineData(0.9995, 1)]
    [InlineData(0.97, 0.05)]
    [InlineData(0.6, 1)]
    [InlineData(0.02, 30)]
    public void The_search_ends_within_its_resolution_however_wrong_its_guess(double knee, double slope)
    {
        var answer = knee + Math.Sqrt(ScaleSearch.TolerableLoss);

        var found = ScaleSearch.Highest(scale => Math.Pow(Math.Max(0, scale - knee), 2), ceiling: 1.1, slope);

        Assert.InRange(found, answer / (1 + ScaleSearch.Resolution + 1e-6), answer * (1 + 1e-6));
    }

    [Fact]
    public void A_loss_that_no_lower_scale_mends_admits_nothing() => Assert.Equal(0, ScaleSearch.Highest(_ => 0.01, ceiling: 1, slope: 1));

    /// <summary>A ring of five with chords, four uneven intervals and an outage.</summary>
    private static Scenario Generate(Random random)
    {
        string[] classes = ["interactive", "elastic", "background"];
        string[] links = [.. "ab bc cd de ea ba cb dc ed ae".Split(' '), .. "ac ca bd ce".Split(' ').Where(_ => random.Next(2) == 0)];
        var demands =
            from interval in Enumerable.Range(0, 4)
            let minute = (5 * interval) + random.Next(3)
            from row in Enumerable.Range(0, 8)
            let source = random.Next(5)
            select $"{minute},{"abcde"[source]},{"abcde"[(source + random.Next(1, 5)) % 5]},{classes[random.Next(3)]},{random.Next(1, 60)}";
        var wiring = string.Join(' ', links.Select(link => $"{link}:{random.Next(20, 200)}:{random.Next(1, 30)}"));
        return Scenarios.Of(wiring, [.. demands]) with
        {
            Outages = [new("b>c", TimeSpan.FromMinutes(random.Next(12)), TimeSpan.FromMinutes(4))],
        };
    }
}
